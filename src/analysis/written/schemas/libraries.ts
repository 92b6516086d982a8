/** Tells the calls of schema libraries by their imports, and gives their builders one set of names. */
import { ts } from "ts-morph";
import { importStepsOf } from "../import-origin.js";

interface Library {
  readonly modules: RegExp;
  /** The export that holds the builders, where they are not exports themselves. */
  readonly namespaces: readonly string[];
}

const LIBRARIES: readonly Library[] = [
  {
    modules: /^(?:(?:npm:)?zod(?:[/@]|$)|@zod\/|@hono\/zod-openapi$|astro:(?:content|schema)$|astro\/zod$)/,
    namespaces: ["z"],
  },
  { modules: /^(?:npm:|jsr:)?(?:@valibot\/)?valibot(?:@|$)/, namespaces: [] },
  {
    modules: /^(?:(?:npm:)?(?:@sinclair\/)?typebox(?:[/@]|$)|@fastify\/type-provider-typebox$|elysia$)/,
    namespaces: ["Type", "t"],
  },
];

const SYNONYMS: Readonly<Record<string, string>> = {
  "strictobject looseobject objectasync": "object",
  "email url uuid uuidv4 uuidv7 guid cuid cuid2 ulid nanoid base64 jwt ipv4 ipv6 datetime iso.date iso.time iso.duration":
    "string",
  "int int32 uint32 float32 float64 integer numeric": "number",
  "picklist nativeenum enum_ unionenum": "enum",
  "discriminatedunion variant or": "union",
  "intersect composite and": "intersection",
  exactoptional: "optional",
  null_: "null",
  "safeextend merge": "extend",
  prefault: "default",
};
const CANONICAL = new Map(
  Object.entries(SYNONYMS).flatMap(([names, canonical]) => names.split(" ").map((name) => [name, canonical] as const)),
);

/** `Object`, `strictObject` and `object` are all `object`. */
export function canonicalName(name: string): string {
  const lower = name.toLowerCase();
  return CANONICAL.get(lower) ?? lower;
}

/** The builder that a callee such as `z.object`, `v.picklist` or `Type.Union` names, if it is one of a schema library. */
export function builderOf(checker: ts.TypeChecker, callee: ts.Expression): string | undefined {
  for (const { specifier, names } of importStepsOf(checker, callee)) {
    const library = LIBRARIES.find(({ modules }) => modules.test(specifier.text));
    if (!library) continue;
    const name = names.slice(Number(library.namespaces.includes(names[0] ?? ""))).join(".");
    return canonicalName(name.replace(/^coerce\.|^iso\.(?=datetime)/, ""));
  }
  return undefined;
}

const OPAQUE =
  /^(?:(?:safe)?(?:parse|decode|encode)|spa$|transform|pipe$|brand$|keyof$|unwrap$|extract$|exclude$|deeppartial$|catchall$|is[no]|to(?:json)?schema)/;

/** What such a method returns is no schema, or one whose result the syntax does not show. */
export function isOpaqueMethod(name: string): boolean {
  return OPAQUE.test(name.toLowerCase());
}

import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { inspect, printType } from "../../../dist/index.js";
import { fast, onePackage, REPOSITORY } from "../../support/project.js";

const LIBRARIES = {
  zod: [
    'import { z } from "zod"; type Infer<S> = z.infer<S>;',
    "z.object({ a: z.string().min(1).email(), b: z.coerce.number().optional(), c: z.boolean().default(true), d: z.date().nullable() })",
    'z.strictObject({ a: z.enum(["x", "y"]).array(), b: z.literal(1).or(z.null()), c: z.tuple([z.uuid(), z.int()]), d: z.string().nullish() })',
    'z.object({ a: z.discriminatedUnion("t", [z.object({ t: z.literal("p") }), z.object({ t: z.literal("q"), n: z.bigint() })]) })',
    "s0.extend({ e: z.array(s0.pick({ a: true })) }).omit({ d: true }).partial()",
    "z.object({ ...s0.shape, r: z.record(z.string(), z.number()) })",
  ],
  valibot: [
    'import * as v from "valibot"; type Infer<S extends v.GenericSchema> = v.InferOutput<S>;',
    "v.object({ a: v.pipe(v.string(), v.email()), b: v.optional(v.number()), c: v.optional(v.boolean(), true), d: v.nullable(v.date()) })",
    'v.object({ a: v.array(v.picklist(["x", "y"])), b: v.union([v.literal(1), v.null()]), c: v.pick(s0, ["a", "b"]) })',
  ],
  TypeBox: [
    'import { Type, type Static, type TSchema } from "@sinclair/typebox"; type Infer<S extends TSchema> = Static<S>;',
    'Type.Object({ a: Type.String({ format: "email" }), b: Type.Optional(Type.Integer()), c: Type.Array(Type.Boolean()) })',
    'Type.Object({ a: Type.Union([Type.Literal("x"), Type.Null()]), b: Type.Tuple([Type.Number()]), c: Type.Omit(s0, ["b"]) })',
  ],
};

test.for(Object.entries(LIBRARIES))(
  "%s: with nothing installed, a schema has the type that the library infers",
  async ([, [header, ...schemas]]) => {
    const source = [header, ...schemas.map((schema, i) => `export const s${i} = ${schema};`)].join("\n");
    const [bare] = (await inspect(onePackage({ "a.ts": source }), fast)).packages;
    const ours = schemas.map((_, i) =>
      printType(bare.types, bare.written.types.find(({ declaration }) => declaration?.name === `s${i}`).type),
    );

    // The compiler judges: a literal type shows whether the two fit each other.
    const same =
      "type Same<A, B> = [A, keyof A] extends [B, keyof B] ? ([B, keyof B] extends [A, keyof A] ? true : false) : false;";
    const verdicts = [...ours, "{ other: 1 }"].map(
      (type, i) => `v${i}: Same<Infer<typeof s${i % schemas.length}>, ${type}>`,
    );
    const folder = onePackage({
      "a.ts": `${source}\n${same}\nexport declare const verdicts: { ${verdicts.join("; ")} };`,
    });
    symlinkSync(`${REPOSITORY}/node_modules`, `${folder}/node_modules`);
    const [installed] = (await inspect(folder, { ...fast, facets: { literals: false, exports: false } })).packages;
    const shape = installed.shapes.find(({ sites }) => sites[0].owner === "verdicts");
    expect(printType(installed.types, shape.type)).toBe(
      `{ ${verdicts.map((_, i) => `v${i}: ${i < schemas.length}`).join("; ")} }`,
    );
  },
);

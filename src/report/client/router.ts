/** Every view has an address in the URL's fragment, made of ids and paths, so a link outlasts the next report. */
import type { RankedKind } from "../data.js";
import type { Catalog, Collision, Entry } from "./catalog.js";
import { KINDS } from "./words.js";

export interface CollisionQuery {
  readonly kind?: RankedKind;
  /** The keys of two areas. */
  readonly pair?: readonly [string, string];
  readonly minor: boolean;
}

export type View =
  | { readonly is: "overview"; readonly minor: boolean }
  | ({ readonly is: "collisions" } & CollisionQuery)
  | { readonly is: "collision"; readonly collision: Collision }
  | Entry;

function fieldsOf(view: View): Record<string, string | boolean | undefined> {
  switch (view.is) {
    case "overview":
      return { overview: true, minor: view.minor };
    case "collisions":
      return { collisions: view.kind ?? true, a: view.pair?.[0], b: view.pair?.[1], minor: view.minor };
    case "collision":
      return { collision: view.collision.key };
    case "package":
      return { package: view.path };
    case "template":
      return { template: view.name, in: view.package.path };
    case "shape":
      return { shape: view.id, in: view.template.package.path };
    case "site":
      return view.shape ? { ...fieldsOf(view.shape), site: String(view.shape.sites.indexOf(view) + 1) } : {};
  }
}

export function hrefOf(view: View): string {
  const fields = Object.entries(fieldsOf(view)).flatMap(([name, value]) => {
    if (typeof value !== "string") return value ? name : [];
    return new URLSearchParams({ [name]: value }).toString().replaceAll("%2F", "/");
  });
  return `#${fields.join("&")}`;
}

function isKind(text: string): text is RankedKind {
  return Object.hasOwn(KINDS, text);
}

/** Undefined if the address names something that this report does not have. */
export function viewAt(catalog: Catalog, fragment: string): View | undefined {
  const fields = new Map(new URLSearchParams(fragment.slice(1)));
  const [page, what] = [...fields][0] ?? ["overview", ""];
  const minor = fields.has("minor");
  const home = catalog.packages.find(({ path }) => path === (page === "package" ? what : fields.get("in")));
  switch (page) {
    case "overview":
      return { is: "overview", minor };
    case "collisions": {
      const [a, b] = [fields.get("a"), fields.get("b")];
      const pair = a === undefined || b === undefined ? undefined : ([a, b] as const);
      return { is: "collisions", kind: isKind(what) ? what : undefined, pair, minor };
    }
    case "collision": {
      const collision = catalog.collisions.find(({ key }) => key === what);
      return collision && { is: "collision", collision };
    }
    case "package":
      return home;
    case "template":
      return home?.templates.find(({ name }) => name === what);
    case "shape": {
      // As on the command line, the start of an id will do, and equal shapes of several packages have one id.
      const matches = catalog.shapes.filter(({ id }) => id.startsWith(what));
      if (matches.some(({ id }) => id !== matches[0]?.id)) return undefined;
      const shape = matches.find(({ template }) => template.package === home) ?? matches[0];
      return shape?.sites[Number(fields.get("site")) - 1] ?? shape;
    }
    default:
      return undefined;
  }
}

import { hash } from "../hash.js";
import { comparePositions, compareText, groupBy } from "../order.js";
import {
  isComplete,
  keyOf,
  membersOf,
  parametersOf,
  refOf,
  structuralRef,
  type TypeRef,
  type Types,
} from "../types/types.js";
import type { Shape, Site, Template } from "./table.js";

export interface TypedSite {
  readonly site: Site;
  readonly type: TypeRef;
  readonly asWritten?: TypeRef;
  /** The `Fingerprint` of a literal that was typed only because its member names were in demand. */
  readonly demandedAs?: number;
}

export interface Shapes {
  readonly templates: readonly Template[];
  readonly shapes: readonly Shape[];
}

export function templateName(index: number, arity: number): string {
  return `<>f__AnonymousType${index}${arity === 0 ? "" : `\`${arity}`}`;
}

/** The same type with its free parameters numbered from 0, as a shape stands alone. */
export function standalone(ref: TypeRef): TypeRef {
  return refOf(
    keyOf(ref),
    parametersOf(ref).map((_, slot) => slot),
  );
}

/** Groups the sites of one package into shapes and numbers its templates. File names must be relative to the package; ids see them after `prefix`. */
export function buildShapes(types: Types, sites: readonly TypedSite[], prefix = ""): Shapes {
  const seen = new Map<string, number>();
  const idOf = ({ site, type }: TypedSite): string => {
    if (isComplete(types, type)) return keyOf(type);
    // Unknown is never equal, so such a site is a shape of its own. No line is in its id: edits elsewhere keep it.
    const place = `${keyOf(type)} ${prefix}${site.file}`;
    const ordinal = seen.get(place) ?? 0;
    seen.set(place, ordinal + 1);
    return hash(`${place} ${ordinal}`);
  };

  const templates = new Map<string, Template>();
  const ordered = sites.toSorted((a, b) => comparePositions(a.site, b.site));
  const shapes = [...groupBy(ordered, idOf)].map(([id, group]): Shape => {
    const type = standalone(group[0].type);
    const members = membersOf(types, type);
    const names = members.map((member) => member.name);
    const key = JSON.stringify(names);
    const template = templates.get(key) ?? { name: templateName(templates.size, names.length), members: names };
    templates.set(key, template);
    const complete = isComplete(types, type);
    const [exportPath] = group.flatMap(({ site }) => site.exportPath ?? []).sort(comparePaths);
    return {
      id,
      structuralId: complete ? keyOf(structuralRef(types, type)) : id,
      template: template.name,
      type,
      complete,
      ...(group[0].asWritten !== undefined && { asWritten: group[0].asWritten }),
      open: members.some(({ kind }) => kind === "index" || kind === "symbol" || kind === "spread"),
      exported: exportPath !== undefined,
      ...(exportPath !== undefined && { exportPath }),
      sites: group.map(({ site }) => site),
    };
  });
  return { templates: [...templates.values()], shapes };
}

/** Fewest steps first. */
export function comparePaths(a: string, b: string): number {
  return a.split(" > ").length - b.split(" > ").length || a.length - b.length || compareText(a, b);
}

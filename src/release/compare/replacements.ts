/** Two object types that are not one declaration: the same type written otherwise, or one in the place of another. */
import type { ts } from "ts-morph";
import { symbolOfType } from "../../analysis/internals.js";
import { qualifiedName } from "../declarations.js";
import {
  classOf,
  isFromLibrary,
  isList,
  isOptional,
  isPrivate,
  memberName,
  NOMINAL,
  referenceOf,
} from "../type-facts.js";
import { breaksIf, directed, enter, record, type Both, type Link, type Place } from "./comparison.js";

export function linkTo({ relation, steps, flow, bindings, within }: Place, types: Both<ts.Type>): Link {
  return { steps, pair: relation.pairs.of({ ...types, flow, bindings, parent: within }) };
}

function isBuiltIn(type: ts.Type): boolean {
  return isList(type) || (isFromLibrary(symbolOfType(type)) && (type.symbol.flags & NOMINAL) !== 0);
}

function ownName(type: ts.Type): string {
  const reference = referenceOf(type);
  return reference && !isFromLibrary(reference.symbol) ? reference.name : "";
}

export function compareObjectTypes(at: Place, before: ts.Type, after: ts.Type): void {
  const { declares, pairs } = at.relation;
  const types = { before, after };
  if (isBuiltIn(before) && isBuiltIn(after)) return compareContainers(at, types);

  const isDeclaring = at.steps.length === 0 && at.within?.declared !== undefined;
  const stillThere = declares.after(ownName(before)) && !isDeclaring;
  const wasThere = declares.before(ownName(after)) && !isDeclaring;
  const isReplaced =
    isBuiltIn(before) || isBuiltIn(after) || (ownName(before) !== ownName(after) && (stillThere || wasThere));
  if (!isReplaced) {
    at.outcome.links.push(linkTo(at, types));
    return;
  }

  // Neither type need have changed, so the cause is here. A wider type may ask for less, but may not drop an option.
  const keepsOptions =
    classOf(before) !== undefined ||
    before.getProperties().every((member) => !isOptional(member) || after.getProperty(member.name));
  const asksLess = at.flow === "supply" && (isBuiltIn(before) || (stillThere && keepsOptions));
  const { failure, declarations } = pairs.explore({
    differences: [],
    links: [linkTo(asksLess ? { ...at, flow: "bound" } : at, types)],
  });
  record(at, "type", failure?.effect ?? breaksIf(stillThere && isOtherClass(at, types)), { types, evidence: failure });
  if (!failure) at.outcome.links.push(...declarations);
}

/** A class with private members takes only its own instances. */
function isOtherClass({ flow }: Place, { before, after }: Both<ts.Type>): boolean {
  const { source, target } = directed(flow, before, after);
  const privatesOf = (type: ts.Type): string[] =>
    type
      .getProperties()
      .filter(isPrivate)
      .map(({ valueDeclaration, name }) => (valueDeclaration ? qualifiedName(valueDeclaration) : name));
  const given = privatesOf(source);
  return privatesOf(target).some((name) => !given.includes(name));
}

/** One of the standard library's for another, as `Iterable` for an array: by their members' names and what they hold. */
function compareContainers(at: Place, types: Both<ts.Type>): void {
  const { before, after } = types;
  const { source, target } = directed(at.flow, before, after);
  const names = new Set(source.getProperties().map(memberName));
  const fits = target.getProperties().every((member) => isOptional(member) || names.has(memberName(member)));
  record(at, "type", breaksIf(!fits), { types });
  const heldBy = (type: ts.Type): readonly (ts.Type | undefined)[] =>
    isList(type) ? [type.getNumberIndexType()] : (referenceOf(type)?.arguments ?? []);
  const isKeyed = (type: ts.Type): boolean => referenceOf(type)?.name.endsWith("Map") === true;
  if (!fits || isKeyed(before) !== isKeyed(after)) return;
  heldBy(before)
    .slice(0, isKeyed(before) ? 2 : 1)
    .forEach((ours, i) => {
      const theirs = heldBy(after)[i];
      if (ours && theirs)
        at.relation.compare(enter(at, { kind: "argument", of: before, type: ours, flips: false }), ours, theirs);
    });
}

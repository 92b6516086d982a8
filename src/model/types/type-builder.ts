import { hash } from "../hash.js";
import { compareText } from "../order.js";
import {
  armsOf,
  childrenOf,
  entryOf,
  keyOf,
  mapChildren,
  parametersOf,
  refOf,
  renumber,
  structuralRef,
  type Element,
  type Signature,
  type TypeEntry,
  type TypeNode,
  type TypeRef,
} from "./types.js";

const PARAMETER: string = "T";

export type MutableTypes = Record<string, TypeEntry>;

/**
 * Adds a node whose children are in `types` already, and returns its reference. This is where identity is decided:
 * unions are sorted, and type parameters, which the caller may number as it likes, are numbered by first use.
 */
export function addType(types: MutableTypes, node: TypeNode): TypeRef {
  if (node.kind === "primitive") {
    types[node.name] ??= { node };
    return node.name;
  }
  if (node.kind === "parameter") {
    types[PARAMETER] ??= { node: { kind: "parameter", index: 0 } };
    return refOf(PARAMETER, [node.index]);
  }
  const exact = normalize(node);
  const text = spell(exact.node);
  const key = hash(text);
  types[key] ??= describe(types, exact.node, text);
  return refOf(key, exact.free);
}

function describe(types: MutableTypes, node: TypeNode, text: string): TypeEntry {
  const children = childrenOf(node).map((child) => entryOf(types, child));
  const incomplete = node.kind === "unresolved" || node.kind === "cut" || children.some((child) => child.incomplete);
  const hasOrder = node.kind === "object" || children.some((child) => child.structural !== undefined);
  const structural = hasOrder ? structuralOf(types, node, text) : undefined;
  return { node, ...(structural !== undefined && { structural }), ...(incomplete && { incomplete }) };
}

function structuralOf(types: MutableTypes, node: TypeNode, text: string): TypeRef | undefined {
  const seenThrough = mapChildren(node, (child) => structuralRef(types, child));
  const unordered = normalize(
    seenThrough.kind === "object"
      ? { kind: "object", members: seenThrough.members.toSorted((a, b) => compareText(a.name, b.name)) }
      : seenThrough,
  );
  const unorderedText = spell(unordered.node);
  const same = unorderedText === text && unordered.free.every((parameter, slot) => parameter === slot);
  return same ? undefined : refOf(hash(unorderedText), unordered.free);
}

interface Normalized {
  readonly node: TypeNode;
  /** The caller's number for each of the node's free parameters. */
  readonly free: readonly number[];
}

function normalize(input: TypeNode): Normalized {
  const node = sortOperands(input);
  const used = new Set<number>();
  for (const child of childrenOf(node)) for (const parameter of parametersOf(child)) used.add(parameter);
  if (used.size === 0) return { node, free: [] };
  if (node.kind !== "function") {
    const free = [...used];
    return { node: sortOperands(renumberAll(node, free)), free };
  }
  const boundBy = (signature: Signature): number[] =>
    signature.typeParameters.flatMap(({ type }) => parametersOf(type));
  const bound = node.signatures.flatMap(boundBy);
  const free = [...used].filter((parameter) => !bound.includes(parameter));
  // Each overload numbers its own parameters afresh.
  const signatures = node.signatures.flatMap((signature) => {
    const single = renumberAll({ ...node, signatures: [signature] }, [...free, ...boundBy(signature)]);
    return single.kind === "function" ? single.signatures : [];
  });
  return { node: { ...node, signatures }, free };
}

function renumberAll(node: TypeNode, slots: readonly number[]): TypeNode {
  return mapChildren(node, (child) => renumber(child, (parameter) => slots.indexOf(parameter)));
}

function sortOperands(node: TypeNode): TypeNode {
  if (node.kind !== "union" && node.kind !== "intersection") return node;
  return { kind: node.kind, types: [...new Set(node.types)].sort(compareRefs) };
}

function compareRefs(a: TypeRef, b: TypeRef): number {
  const byKey = compareText(keyOf(a), keyOf(b));
  if (byKey !== 0) return byKey;
  const other = parametersOf(b);
  return (
    parametersOf(a)
      .map((parameter, i) => parameter - (other[i] ?? 0))
      .find((gap) => gap !== 0) ?? 0
  );
}

/** The text that is hashed. Users store ids, so any change here needs a migration. */
function spell(node: TypeNode): string {
  return JSON.stringify([node.kind, identityOf(node)]);
}

function identityOf(node: TypeNode): unknown {
  const element = ({ type, optional, rest }: Element): unknown => [type, +optional, +rest];
  switch (node.kind) {
    case "primitive":
      return node.name;
    case "parameter":
      return node.index;
    case "literal":
    case "unresolved":
    case "cut":
      return node.text;
    case "array":
      return [node.element, +node.readonly];
    case "tuple":
      return [node.elements.map(element), +node.readonly];
    case "union":
    case "intersection":
      return node.types;
    case "object":
      return node.members.map((m) => [m.name, m.type, +m.optional, +m.readonly, m.kind ?? "", m.key ?? ""]);
    case "function":
      return [
        +node.construct,
        node.signatures.map((signature) => [
          signature.typeParameters.map(({ type, constraint }) => [type, constraint ?? ""]),
          signature.thisType ?? "",
          signature.parameters.map(element),
          signature.returns,
        ]),
      ];
    case "named":
      return [
        node.declaration.package,
        node.declaration.module,
        node.declaration.name,
        node.arguments,
        node.value ? 1 : 0,
      ];
    case "operator":
      return [node.text, node.operands];
  }
}

/** The union of types that may be unions themselves. Of one type, that type. */
export function addUnion(types: MutableTypes, refs: readonly TypeRef[]): TypeRef {
  const arms = [...new Set(refs.flatMap((ref) => armsOf(types, ref)))];
  const [only = addType(types, { kind: "primitive", name: "never" }), second] = arms;
  return second === undefined ? only : addType(types, { kind: "union", types: arms });
}

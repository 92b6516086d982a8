import { someOf } from "../../model/text.js";
import { ELEMENT } from "../../model/types/assignability.js";
import { printName } from "../../model/types/print.js";
import {
  childrenOf,
  declarationKey,
  keyOf,
  LIB,
  mapChildren,
  parametersOf,
  structuralRef,
  type Member,
  type TypeNode,
} from "../../model/types/types.js";
import { change, isDifference, typeChange, under, type Change, type ChangeKind, type ChangeStep } from "./change.js";
import { isRespelling } from "./spelling.js";
import { nodeOf, open, textOf, type Typed, type TypeLookup } from "./type-lookup.js";
import { alignArms, textOfArms } from "./union-arms.js";

export interface ComparerOptions {
  readonly left: TypeLookup;
  readonly right: TypeLookup;
  /** The sides may be versions, so that one declaration need not have one inside. */
  readonly deep: boolean;
}

type SetNode = Extract<TypeNode, { kind: "union" | "intersection" }>;
type Named = Extract<TypeNode, { kind: "named" }>;

/** A named type passes on this many of its changes to the types that mention it. */
const MOST_PASSED_ON = 12;
const MOST_DEPTH = 150;

/** Says how two types differ, down to the nested member. It never says which is assignable to which. */
export class Comparer {
  /** Results that rest on no assumption. */
  private readonly settled = new Map<string, readonly Change[]>();
  /** Pairs taken to be the same for the rest of one comparison, which is what ends the walk of a recursive type. */
  private assumed = new Set<string>();
  private assumptions = 0;
  private depth = 0;

  constructor(private readonly options: ComparerOptions) {}

  compare(left: Typed, right: Typed): readonly Change[] {
    this.assumed = new Set();
    const changes = this.whole(left, right);
    if (changes.length === 0) for (const key of this.assumed) this.settled.set(key, changes);
    // Several arms of a union may have changed alike.
    return changes.length < 2
      ? changes
      : [...new Map(changes.map((item) => [[item.path, item.kind, item.left, item.right].join("\0"), item])).values()];
  }

  /** The walk takes any two type parameters for equal, since a member more or less renumbers them. */
  private whole(left: Typed, right: Typed): readonly Change[] {
    const changes = this.walk(left, right);
    const [a, b] = [left, right].map((side) => structuralRef(side.package.types, side.type));
    const generic = parametersOf(left.type).length > 0 && changes.every(({ kind }) => kind === "order");
    return generic && keyOf(a ?? "") !== keyOf(b ?? "") ? [...changes, typeChange(left, right)] : changes;
  }

  private walk(left: Typed, right: Typed): readonly Change[] {
    const [a, b] = [nodeOf(left), nodeOf(right)];
    const isUnknown = (node: TypeNode): boolean => node.kind === "unresolved" || node.kind === "cut";
    if (isUnknown(a) || isUnknown(b) || this.depth > MOST_DEPTH)
      return [change("unknown", textOf(left), textOf(right))];
    const same = keyOf(left.type) === keyOf(right.type);
    if (same && childrenOf(a).length === 0 && a.kind !== "named") return [];
    if (same && !this.options.deep && !left.package.types[keyOf(left.type)]?.incomplete) return [];

    const key = [left.package.path, keyOf(left.type), right.package.path, keyOf(right.type)].join(" ");
    const known = this.settled.get(key);
    if (known) return known;
    if (this.assumed.has(key)) {
      this.assumptions++;
      return [];
    }
    this.assumed.add(key);
    const before = this.assumptions;
    this.depth++;
    const changes = this.nodes(left, a, right, b);
    this.depth--;
    // A difference is one whatever was assumed.
    if (changes.some(isDifference) || this.assumptions === before) this.settled.set(key, changes);
    return changes;
  }

  private nodes(left: Typed, a: TypeNode, right: Typed, b: TypeNode): readonly Change[] {
    const inner = (l: string, r: string): readonly Change[] => this.walk({ ...left, type: l }, { ...right, type: r });
    if (a.kind === "object" && b.kind === "object") return this.members(left, a.members, right, b.members);
    if (a.kind === "array" && b.kind === "array" && a.readonly === b.readonly)
      return under({ kind: "element" }, inner(a.element, b.element), [ELEMENT]);
    if (a.kind === "named" && b.kind === "named") return this.named(left, a, right, b);
    if ([a, b].every(({ kind }) => kind === "named" || kind === "object")) return this.inside(left, right);

    // Metadata does not say whether a reference may be null, so TypeScript is right either way.
    const [ours, theirs] = [withoutNull(a, right, b), withoutNull(b, left, a)];
    if (ours !== undefined || theirs !== undefined) return inner(ours ?? left.type, theirs ?? right.type);

    const isSet = (node: TypeNode): node is SetNode => node.kind === "union" || node.kind === "intersection";
    if (isSet(a) && isSet(b) && a.kind === b.kind) return this.arms(left, a, right, b);

    // The same construct with other parts: a difference between the parts says more than one between the wholes.
    const frame = (node: TypeNode): string => JSON.stringify(mapChildren(node, () => ""));
    if (frame(a) !== frame(b)) return [typeChange(left, right)];
    const [ls, rs] = [childrenOf(a), childrenOf(b)];
    const steps =
      a.kind === "function"
        ? stepsOfFunction(a)
        : ls.map((_, index) => (a.kind === "tuple" ? ({ kind: "element", index } as const) : undefined));
    const changes = ls.flatMap((child, i) => under(steps[i], inner(child, rs[i] ?? child)));
    return changes.some(replacesWhole) ? [typeChange(left, right)] : changes;
  }

  private arms(left: Typed, a: SetNode, right: Typed, b: SetNode): readonly Change[] {
    // `T | null` is how an optional part is written, and each part of `A & B` lends its members to the whole.
    const isTransparent =
      a.kind === "intersection" || a.types.filter((arm) => arm !== "null" && arm !== "undefined").length === 1;
    const [ours, theirs] = [new Set(a.types), new Set(b.types)];
    const changes = [...alignArms(left, a.types, right, b.types)].flatMap(([l, r]) => {
      const found = this.walk({ ...left, type: l }, { ...right, type: r });
      if (found.some(replacesWhole)) return [];
      ours.delete(l);
      theirs.delete(r);
      // A member may only have moved to another part.
      const moves =
        a.kind === "intersection" && found.some(({ kind, access }) => kind === "removed" && access.length === 1);
      return under(undefined, found, isTransparent && !moves ? [] : undefined);
    });
    if (ours.size + theirs.size === 0) return changes;
    const whole = typeChange(left, right);
    const isShort = whole.left.length + whole.right.length <= 80;
    const brief = { left: textOfArms(left, a, ours), right: textOfArms(right, b, theirs) };
    return [isShort ? whole : { ...whole, ...brief }, ...changes];
  }

  private members(left: Typed, ls: readonly Member[], right: Typed, rs: readonly Member[]): Change[] {
    const byName = new Map(rs.map((member) => [member.name, member]));
    const leftNames = new Set(ls.map(({ name }) => name));
    const added = rs.filter(({ name }) => !leftNames.has(name));
    const removed = ls.filter(({ name }) => !byName.has(name));
    // Only where the choice is clear from both sides, so that the reverse comparison mirrors this one.
    const respellings = (member: Member, others: readonly Member[]): Member[] =>
      added.length * removed.length > 10_000 ? [] : others.filter((other) => isRespelling(member.name, other.name));
    const renamed = new Map(
      removed.flatMap((member) => {
        const [only, second] = respellings(member, added);
        return only && !second && respellings(only, removed).length === 1 ? [[member, only] as const] : [];
      }),
    );
    const spell = (side: Typed, { optional, type }: Member): string =>
      `${optional ? "optional " : ""}${textOf({ ...side, type })}`;

    const changes = ls.flatMap((l): readonly Change[] => {
      const r = byName.get(l.name) ?? renamed.get(l);
      const at = (found: readonly Change[]): Change[] => under({ kind: "member", name: printName(l) }, found, [l.name]);
      const own = (kind: ChangeKind, a: string, b: string): Change => ({ ...change(kind, a, b), members: [l, r] });
      if (!r) return at([own("removed", spell(left, l), "")]);
      const sameKey = l.kind === r.kind && keyOf(l.key ?? "") === keyOf(r.key ?? "");
      return at([
        ...(l.name === r.name ? [] : [own("renamed", printName(l), printName(r))]),
        ...(sameKey ? [] : [own("type", "one key", "another key of that name")]),
        ...(l.optional === r.optional
          ? []
          : [own("optional", l.optional ? "optional" : "required", r.optional ? "optional" : "required")]),
        ...(l.readonly === r.readonly
          ? []
          : [own("readonly", l.readonly ? "readonly" : "mutable", r.readonly ? "readonly" : "mutable")]),
        ...this.walk({ ...left, type: l.type }, { ...right, type: r.type }),
      ]);
    });
    const taken = new Set(renamed.values());
    for (const r of added.filter((member) => !taken.has(member))) {
      changes.push(
        ...under(
          { kind: "member", name: printName(r) },
          [{ ...change("added", "", spell(right, r)), members: [undefined, r] }],
          [r.name],
        ),
      );
    }
    const [a, b] = [ls.filter(({ name }) => byName.has(name)), rs.filter(({ name }) => leftNames.has(name))].map(
      (members) => members.map(printName),
    );
    if (a && b && a.some((name, i) => name !== b[i])) changes.push(change("order", someOf(a, 8), someOf(b, 8)));
    return changes;
  }

  private named(left: Typed, a: Named, right: Typed, b: Named): readonly Change[] {
    const sameDeclaration = declarationKey(a.declaration) === declarationKey(b.declaration) && a.value === b.value;
    const opaque = [a, b].some(({ declaration, value }) => declaration.package === LIB || value);
    if (!sameDeclaration && opaque) return [typeChange(left, right)];
    if (a.arguments.length !== b.arguments.length)
      return sameDeclaration
        ? [typeChange(left, right), ...(opaque ? [] : this.inside(left, right))]
        : [typeChange(left, right)];
    const inArguments = a.arguments.flatMap((type, i) =>
      under(
        { kind: "type-argument", index: i },
        this.walk({ ...left, type }, { ...right, type: b.arguments[i] ?? type }),
      ),
    );
    const args = inArguments.some(
      ({ kind, steps, within }) => kind === "type" && within === undefined && steps.length === 1,
    )
      ? [typeChange(left, right)]
      : inArguments;
    return sameDeclaration && (opaque || !this.options.deep) ? args : [...args, ...this.inside(left, right)];
  }

  /** Compares what is inside two types, of which one at least is named. */
  private inside(left: Typed, right: Typed): readonly Change[] {
    const [l, r] = [open(this.options.left, left), open(this.options.right, right)];
    const [a, b] = [l.node, r.node];
    const bothNamed = a.kind === "named" && b.kind === "named";
    const sameName = bothNamed && a.declaration.name === b.declaration.name;
    const sameDeclaration = bothNamed && declarationKey(a.declaration) === declarationKey(b.declaration);
    // A type of a third assembly is bound by its name at run time, so both sides get the same one.
    if (sameDeclaration && left.package.assembly && right.package.assembly && !(l.body && r.body)) return [];
    if (l.origin !== undefined && l.origin === r.origin) return [];
    const generic = !bothNamed && [a, b].some((node) => node.kind === "named" && node.arguments.length > 0);
    if (!l.body || !r.body || generic)
      return sameName ? [change("unknown", l.label, r.label)] : [typeChange(left, right)];

    const found = this.whole(l.body, r.body);
    const differs = found.some(isDifference);
    const nominal = [l, r].some(
      ({ definition }) => definition?.named.nominal === true || (!sameName && definition?.named.kind === "enum"),
    );
    const apart = { ...typeChange(left, right), ...(sameName && { left: l.label, right: r.label }) };
    if (!sameDeclaration && (nominal || (differs && bothNamed && !sameName && this.depth > 1))) return [apart];
    const within = (a.kind === "named" ? a : (b as Named)).declaration.name;
    // At the top the named type is the subject itself, and all that changed in it counts.
    const kept = found
      .filter(({ kind }) => kind !== "order" || this.depth === 1)
      .sort((x, y) => Number(isDifference(y)) - Number(isDifference(x)));
    const passedOn = this.depth === 1 ? kept : kept.slice(0, MOST_PASSED_ON).map((inner) => ({ ...inner, within }));
    if (sameDeclaration) return passedOn;
    if (differs) return sameName ? [...passedOn, { ...apart, kind: "declaration" }] : passedOn;
    return found.some(({ kind }) => kind === "unknown") ? passedOn : [change("interchangeable", l.label, r.label)];
  }
}

/** The `T` of `T | null`, where the other side is an assembly's string, array or object. */
function withoutNull(node: TypeNode, other: Typed, otherNode: TypeNode): string | undefined {
  const isReference = other.type === "string" || otherNode.kind === "array" || otherNode.kind === "object";
  const applies =
    other.package.assembly &&
    isReference &&
    node.kind === "union" &&
    node.types.length === 2 &&
    node.types.includes("null");
  return applies ? node.types.find((arm) => arm !== "null") : undefined;
}

/** The part is another type altogether, and not one that changed inside. */
function replacesWhole({ path, kind, within }: Change): boolean {
  return path === "" && kind === "type" && within === undefined;
}

/** In the order of `childrenOf`. */
function stepsOfFunction(node: Extract<TypeNode, { kind: "function" }>): (ChangeStep | undefined)[] {
  return node.signatures.flatMap(({ typeParameters, thisType, parameters }) => [
    ...typeParameters.flatMap(({ constraint }, index) =>
      constraint === undefined ? [undefined] : [undefined, { kind: "type-argument", index } as const],
    ),
    ...(thisType === undefined ? [] : [{ kind: "this" } as const]),
    ...parameters.map((_, index) => ({ kind: "parameter", index }) as const),
    { kind: "result" } as const,
  ]);
}

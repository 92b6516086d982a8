/** Puts questions of assignability to the compiler. Nothing here decides one. */
import { ts } from "ts-morph";
import { groupBy } from "../../model/order.js";
import {
  ELEMENT,
  NOT_KNOWN,
  type AssignabilityQuestion,
  type Assignable,
  type Handle,
  type PathStep,
} from "../../model/types/assignability.js";
import { isComplete, keyOf, parametersOf } from "../../model/types/types.js";
import type { Observation } from "../../workspace/disk/observer.js";
import { genericFunction, internalsOf, symbolOfNode, symbolOfType } from "../internals.js";
import { withinStack } from "../program/stack-limit.js";
import { shapeOfLiteral } from "../sites/literal-shape.js";
import { scanSyntax } from "../sites/scan-syntax.js";
import { entryFilesOf, exportsOf } from "../surface/exports.js";
import { reachableTypesFrom, type ReachedType } from "../surface/reachable-types.js";
import { exposedType } from "../surface/surface.js";
import { placeOf } from "../syntax.js";
import { loadTogether, type Joint, type SourcePackage } from "./joint-program.js";

/** The keys of `packages` are those that handles use, and a handle's file is relative to its package. */
export function answer(
  packages: ReadonlyMap<string, SourcePackage>,
  questions: readonly AssignabilityQuestion[],
): { answer: Assignable[]; observations: Observation[][] } {
  const seen = new Map<SourcePackage, Observation[]>();
  const answers = new Map<AssignabilityQuestion, Assignable>();
  // One program at a time, for each two packages that are compared.
  for (const group of groupBy(questions, ({ left, right }) => `${left.package}\0${right.package}`).values()) {
    const [left, right] = [packages.get(group[0].left.package), packages.get(group[0].right.package)];
    if (!left || !right) continue;
    const joint = loadTogether([left, right]);
    const [findLeft, findRight] = [finder(joint, left), finder(joint, right)];
    withinStack(`${left.plan.package.folder}/package.json`, () => {
      for (const question of group) {
        const [from, to] = [findLeft(question.left), findRight(question.right)].map((type) =>
          partOf(joint, type, question.access ?? []),
        );
        if (from && to)
          answers.set(question, {
            leftToRight: isAssignable(joint, from, to),
            rightToLeft: isAssignable(joint, to, from),
          });
      }
    });
    for (const side of [left, right])
      seen.set(side, [
        ...(seen.get(side) ?? []),
        ...(joint.environments.get(side.workspace.root)?.observer.observations() ?? []),
      ]);
  }
  return {
    answer: questions.map((question) => answers.get(question) ?? NOT_KNOWN),
    observations: [...packages.values()].map((side) => seen.get(side) ?? []),
  };
}

/** A type is found only if it comes out as it did in its own program, which merged globals could prevent. */
function finder(
  { program, inspector: { encoder }, packageIndexOf }: Joint,
  { plan }: SourcePackage,
): (handle: Handle) => ts.Type | undefined {
  const { checker } = encoder;
  const { folder } = plan.package;
  const nodes = new Map<string, Map<string, ts.Node>>();
  let reached: Map<string, ReachedType[]> | undefined;

  const nodeAt = (file: string, place: string): ts.Node | undefined => {
    const source = program.getSourceFile(`${folder}/${file}`);
    if (source && !nodes.has(file)) {
      const { braces, declarations } = scanSyntax(source);
      const named = declarations.map(
        (node) => [placeOf(ts.getNameOfDeclaration(node as ts.Declaration) ?? node), node] as const,
      );
      nodes.set(file, new Map<string, ts.Node>([...named, ...braces.map((node) => [placeOf(node), node] as const)]));
    }
    return nodes.get(file)?.get(place);
  };
  const reachAll = (): Map<string, ReachedType[]> => {
    const packageIndex = packageIndexOf(`${folder}/package.json`);
    const isOwn = packageIndex.ownedBy(folder);
    const entries = [...entryFilesOf(packageIndex, plan)].flatMap(([subpath, file]) => {
      const source = program.getSourceFile(file);
      return source ? { subpath, source } : [];
    });
    return groupBy(reachableTypesFrom(encoder, exportsOf(checker, entries, isOwn), isOwn), ({ key }) => key);
  };

  return (handle) => {
    const isIt = (ref: string): boolean => keyOf(ref) === keyOf(handle.type);
    if (handle.kind === "exposure") {
      const reachedType = (reached ??= reachAll())
        .get(handle.key)
        ?.find(({ type }) => isIt(exposedType(encoder, type)));
      return handle.whole ? reachedType?.slot : reachedType?.type;
    }
    const node = nodeAt(handle.at.file, `${handle.at.line}:${handle.at.column}`);
    if (node && ts.isObjectLiteralExpression(node)) {
      // Widened, as a variable would hold it: no check for excess properties applies.
      return isIt(shapeOfLiteral(encoder, node).type)
        ? checker.getWidenedType(checker.getTypeAtLocation(node))
        : undefined;
    }
    if (node && ts.isTypeLiteralNode(node)) {
      const type = checker.getTypeFromTypeNode(node);
      return isIt(exposedType(encoder, type)) ? type : undefined;
    }
    const symbol = node && symbolOfNode(node);
    return symbol && checker.getDeclaredTypeOfSymbol(checker.getMergedSymbol(symbol));
  };
}

function partOf(
  { inspector: { encoder } }: Joint,
  whole: ts.Type | undefined,
  access: readonly PathStep[],
): ts.Type | undefined {
  const { checker } = encoder;
  return access.reduce<ts.Type | undefined>((outer, step) => {
    const type = outer && checker.getNonNullableType(outer);
    if (step === ELEMENT) return type?.getNumberIndexType();
    const property = type && checker.getPropertyOfType(type, step);
    if (!property) return undefined;
    // That a member is optional is a change of its own, and no part of its type.
    const declared = checker.getTypeOfSymbol(property);
    const optional = property.flags & ts.SymbolFlags.Optional && declared.isUnion();
    return optional
      ? internalsOf(checker).getUnionType(declared.types.filter((arm) => !(arm.flags & ts.TypeFlags.Undefined)))
      : declared;
  }, whole);
}

function isAssignable({ inspector: { encoder } }: Joint, from: ts.Type, to: ts.Type): boolean | null {
  const { checker } = encoder;
  const refs = [from, to].map((type) => encoder.whole(type));
  // What is unresolved is `any` to the compiler, which would say yes to everything.
  if (!refs.every((ref) => isComplete(encoder.types, ref))) return null;
  const [ours = [], theirs = []] = refs.map((ref) =>
    parametersOf(ref).flatMap((number) => encoder.parameterNumbered(number) ?? []),
  );
  if (ours.length === 0 || theirs.length === 0 || ours.every((parameter) => theirs.includes(parameter))) {
    const verdict = checker.isTypeAssignableTo(from, to);
    return verdict || ours.length === theirs.length ? verdict : null;
  }

  // Each side has type parameters of its own. As the results of generic functions, the compiler unifies them.
  const nameOf = (parameter: ts.Type): string | undefined => symbolOfType(parameter)?.name;
  const byName = ours.flatMap((parameter) => theirs.find((other) => nameOf(other) === nameOf(parameter)) ?? []);
  const matched = byName.length === ours.length ? byName : theirs;
  if (ours.length !== theirs.length) return null;
  const fits = (a: ts.Type, b: ts.Type): boolean =>
    checker.isTypeAssignableTo(genericFunction(checker, ours, a), genericFunction(checker, matched, b));
  return fits(checker.getVoidType(), checker.getVoidType()) ? fits(from, to) : null;
}

/** Of the types that a message is said to have on its way, the one that its reader means, as a type of the whole JSON. */
import { ts } from "ts-morph";
import type { Payload } from "../../../model/table/contracts.js";
import { resolve, type TypeRef } from "../../../model/types/types.js";
import { symbolOfType } from "../../internals.js";
import { typeArgumentFor } from "../json/json-of-type.js";
import type { Reader } from "../reader.js";
import { descendants, namesIn } from "../values/syntax-index.js";
import type { Scope, Term } from "../values/value.js";
import { isOnlyForErrors } from "./error-paths.js";
import type { Claim } from "./trace.js";

/** Their first type argument is the value. They are known by name, since their packages may not be installed. */
const DEFERRED = /^(?:Promise|PromiseLike|Observable)$/;
const AXIOS_REPLY = /^Axios(?:Response|Promise)$/;
const LONGEST_NAME = 60;

/**
 * A type that is written in `home` counts, and so does one in a function that it calls if it holds a type argument of
 * that call. What a shared function says of every message is no claim about this one.
 */
export function claimedPayload(reader: Reader, claims: readonly Claim[], home?: Scope): Payload | undefined {
  const passedOn = claims.flatMap((claim) => {
    const written = claim.scope === home ? undefined : writtenArgument(reader, claim, home);
    return written ? { claim, written } : [];
  });
  const own = claims
    .filter(
      ({ node, scope, carried }) =>
        scope === home &&
        !carried.inspected &&
        !isOnlyForErrors(reader.evaluator.checker, node) &&
        !claims.some((other) => other.node === node && other.carried.path.length !== carried.path.length),
    )
    .sort((a, b) => a.carried.path.length - b.carried.path.length)
    .map((claim) => ({ claim, written: claim.node }));

  for (const { claim, written } of [...passedOn, ...own]) {
    const inner = jsonTypeOf(reader, claim);
    if (inner === undefined || saysNothing(reader, inner)) continue;
    const { path } = claim.carried;
    const optional = claim.scope === home && path.length > 0 && isTested(claim.node, path);
    const type = path.reduceRight(
      (ref, name) => reader.read.encoder.add({ kind: "object", members: reader.read.member(name, ref, optional) }),
      inner,
    );
    const name = ts.isTypeNode(written) && path.length === 0 ? withoutDeferral(written).getText() : "{";
    const isName = !/[{\n]/.test(name) && name.length <= LONGEST_NAME;
    return { ...reader.positionOf(written), type, ...(isName && { name }) };
  }
  return undefined;
}

/** The type argument in `home` that a type is made from. */
function writtenArgument(reader: Reader, { node, scope }: Term<ts.Node>, home: Scope | undefined): ts.Node | undefined {
  for (const reference of descendants(node, ts.isTypeReferenceNode)) {
    const declaration = reader.evaluator.checker.getSymbolAtLocation(reference.typeName)?.declarations?.[0];
    const argument =
      declaration && ts.isTypeParameterDeclaration(declaration) ? typeArgumentFor(declaration, scope) : undefined;
    const written = argument && (argument.scope === home ? argument.node : writtenArgument(reader, argument, home));
    if (written) return written;
  }
  return undefined;
}

function withoutDeferral(node: ts.TypeNode): ts.TypeNode {
  const inner = ts.isTypeReferenceNode(node) && DEFERRED.test(node.typeName.getText()) && node.typeArguments?.[0];
  return inner ? withoutDeferral(inner) : node;
}

function jsonTypeOf(
  { evaluator: { checker }, read }: Reader,
  { node, scope, carried, type: given }: Claim,
): TypeRef | undefined {
  let written = given ? undefined : withoutDeferral(node as ts.TypeNode);
  let { holder } = carried;
  if (written && ts.isTypeReferenceNode(written) && AXIOS_REPLY.test(written.typeName.getText())) {
    [written, holder] = [written.typeArguments?.[0], holder.slice(1)];
  }
  const declared = given ?? (written && checker.getTypeFromTypeNode(written));
  if (!declared || (written && ts.isConstTypeReference(written))) return undefined;
  const armsOf = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);
  const awaited = armsOf(declared).map(
    (arm) =>
      (symbolOfType(arm)?.name.startsWith("Promise")
        ? checker.getTypeArguments(arm as ts.TypeReference)[0]
        : undefined) ?? arm,
  );
  const types = holder.reduce(
    (outer, name) =>
      outer.flatMap(armsOf).flatMap((arm) => {
        const property = arm.getProperty(name);
        return property ? checker.getTypeOfSymbol(property) : [];
      }),
    awaited,
  );
  return types.length === 0 ? undefined : read.union(types.map((type) => read.of(type, carried.path.length, scope)));
}

/** `void`, `unknown` and `Record<string, unknown>` claim nothing. */
function saysNothing({ read }: Reader, ref: TypeRef): boolean {
  const arms = read.armsOf(ref).filter((arm) => !["undefined", "null", "never"].includes(arm));
  return (
    arms.length === 0 ||
    arms.some((arm) => {
      const node = resolve(read.encoder.types, arm);
      return (
        arm === "unknown" ||
        (node.kind === "object" && node.members.every(({ kind, type }) => kind === "index" && type === "unknown"))
      );
    })
  );
}

/** A member that is looked at twice, or given a default, may be one that the code can do without. */
function isTested(claim: ts.Node, path: readonly string[]): boolean {
  const owner = ts.findAncestor(claim, ts.isFunctionLike) ?? claim.getSourceFile();
  const uses = namesIn(owner, path.at(-1) ?? "").filter(
    ({ parent }) => ts.isPropertyAccessExpression(parent) || ts.isBindingElement(parent),
  );
  const isGuarded = ({ parent }: ts.Node): boolean =>
    ts.isBindingElement(parent) ||
    ts.findAncestor(parent, (above) =>
      ts.isStatement(above) ? "quit" : ts.isBinaryExpression(above) || ts.isOptionalChain(above),
    ) !== undefined;
  return uses.length > 1 || uses.some(isGuarded);
}

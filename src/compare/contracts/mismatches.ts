import type { Position, Span } from "../../model/order.js";
import { printEndpoint, type Payload } from "../../model/table/contracts.js";
import type { PackageTable, Table } from "../../model/table/table.js";
import { resolve, type TypeRef, type Types } from "../../model/types/types.js";
import { describeMismatch } from "./describe-mismatch.js";
import { judgeContracts, type Comparison, type JudgedCall } from "./judge-calls.js";
import type { JsonDifference, MemberPath } from "./judge-json.js";

/** A call whose reply, or whose body, cannot be what its reader takes it for. */
export interface ContractMismatch {
  /** `GET /users/:id` */
  readonly endpoint: string;
  readonly direction: Comparison["direction"];
  readonly client: PackageTable;
  readonly call: Span;
  readonly server: PackageTable;
  /** In an assembly it is at line 0, and `owner` names its method. */
  readonly route: Position & { readonly owner?: string };
  /** Each success reply that is at fault, or the body. */
  readonly sent: readonly Position[];
  /** The type that the reader claims. */
  readonly read: Position & { readonly name?: string };
  readonly differences: readonly JsonDifference[];
  /** One or two sentences. Calls that have the same one have the same cause. */
  readonly summary: string;
}

/** In order of the calls' positions. Needs the `contracts` facet. */
export function findMismatches(table: Table): ContractMismatch[] {
  return judgeContracts(table).calls.flatMap(mismatchesOf);
}

export function mismatchesOf({ package: client, call, served, comparisons }: JudgedCall): ContractMismatch[] {
  if (!served) return [];
  const { route } = served;
  const endpoint = printEndpoint({ method: route.method === "ANY" ? call.method : route.method, path: served.path });
  const at = ({ file, line, column }: Position): Position => ({ file, line, column });
  return comparisons
    .filter(({ verdict }) => verdict === "mismatch")
    .map((comparison) => ({
      endpoint,
      direction: comparison.direction,
      client,
      call: { ...at(call), endLine: call.endLine, endColumn: call.endColumn },
      server: served.package,
      route: { ...at(route), ...(route.owner !== undefined && { owner: route.owner }) },
      sent: (comparison.direction === "reply"
        ? messagesAtFault(served.package.types, comparison)
        : comparison.sent
      ).map(at),
      read: { ...at(comparison.read), ...(comparison.read.name !== undefined && { name: comparison.read.name }) },
      differences: comparison.differences,
      summary: describeMismatch(endpoint, comparison),
    }));
}

/** Of a handler's replies, those that hold what a difference is about. */
function messagesAtFault(types: Types, { sent, differences }: Comparison): readonly Payload[] {
  const holds = (ref: TypeRef, path: MemberPath, isObject: boolean): boolean => {
    const node = resolve(types, ref);
    if (node.kind === "union") return node.types.some((arm) => holds(arm, path, isObject));
    const [step, ...rest] = path;
    if (step === undefined) return isObject ? node.kind === "object" : ref !== "never";
    if (node.kind === "array") return step === null && holds(node.element, rest, isObject);
    const members = node.kind === "object" ? node.members : [];
    return members.some(({ name, type }) => (step ?? name) === name && holds(type, rest, isObject));
  };
  const atFault = sent.filter(({ type }) =>
    differences.some(({ kind, path }) =>
      holds(type, kind === "missing" ? path.slice(0, -1) : path, kind === "missing"),
    ),
  );
  return atFault.length > 0 ? atFault : sent;
}

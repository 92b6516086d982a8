import type { Position, Span } from "../../model/order.js";
import { printEndpoint } from "../../model/table/contracts.js";
import type { PackageTable, Table } from "../../model/table/table.js";
import { someOf } from "../../model/text.js";
import { judgeContracts, type Comparison, type JudgedCall } from "./judge-calls.js";
import { printMemberPath, type JsonDifference, type MemberPath } from "./judge-json.js";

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
  /** Each success reply, or the body. */
  readonly sent: readonly Position[];
  /** The type that the reader claims. */
  readonly read: Position & { readonly name?: string };
  readonly differences: readonly JsonDifference[];
  /** One or two sentences. Calls that have the same one have the same cause. */
  readonly summary: string;
}

const MOST_SHOWN = 3;
const MOST_NAMES = 6;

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
      sent: comparison.sent.map(at),
      read: { ...at(comparison.read), ...(comparison.read.name !== undefined && { name: comparison.read.name }) },
      differences: comparison.differences,
      summary: summaryOf(endpoint, comparison),
    }));
}

function summaryOf(endpoint: string, { direction, read, differences }: Comparison): string {
  const isArguments = direction === "request" && endpoint.startsWith("IPC");
  const [subject, reader] = direction === "reply" ? ["reply", "caller"] : [isArguments ? "message" : "body", "handler"];
  const print = (path: MemberPath): string => {
    const [first, ...rest] = path;
    if (!isArguments || typeof first !== "string") return printMemberPath(path);
    return rest.length > 0 ? printMemberPath(rest) : `argument ${Number(first) + 1}`;
  };

  const missing = differences.filter((difference) => difference.kind === "missing");
  const [first] = missing;
  // These tell how the request went, and are no other name for what is missing.
  const others = first?.sentMembers.filter((name) => name !== "success" && name !== "ok") ?? [];
  const instead =
    others.length > 0 && missing.every(({ path }) => path.length === first?.path.length)
      ? ` (it has ${someOf(others, MOST_NAMES)})`
      : "";
  const mistyped = differences
    .filter((difference) => difference.kind === "type")
    .map(({ path, sent, expected }) => {
      if (path.length > 0) return `has ${sent} for ${print(path)}, not ${expected}`;
      if (sent.endsWith("[]") && expected.startsWith("{") && !expected.endsWith("[]"))
        return `is an array, not the object ${expected}`;
      return `is ${sent === "undefined" ? "empty" : sent}, not ${expected}`;
    });
  const faults = [
    ...(first
      ? [
          `lacks ${someOf(
            missing.map(({ path }) => print(path)),
            MOST_NAMES,
          )}${instead}`,
        ]
      : []),
    ...mistyped,
  ];
  const more = faults.length > MOST_SHOWN ? `; and ${faults.length - MOST_SHOWN} more` : "";
  return `The ${subject} of ${endpoint} does not fit ${read.name === undefined ? `the ${reader}'s type` : `the ${reader}'s ${read.name}`}: it ${faults.slice(0, MOST_SHOWN).join("; it ")}${more}.`;
}

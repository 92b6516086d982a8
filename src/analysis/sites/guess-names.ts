/** What the syntax of a package says of the member names that it uses, before any program is made. */
import { ts } from "ts-morph";
import { groupBy } from "../../model/order.js";
import {
  distinctOrders,
  fingerprintOf,
  LEAST_MATCHED_MEMBERS,
  leastMembersFor,
  type NameIndex,
} from "../../model/table/name-index.js";
import type { Disk } from "../../workspace/disk/disk.js";
import { orUndefined } from "../../workspace/disk/read.js";
import { isJavaScriptFile } from "../../workspace/files/file-kinds.js";
import { certainFilesOf } from "../../workspace/plan.js";
import type { Job } from "../package-run.js";
import { parseAhead } from "../program/parsed-files.js";
import { declaredNameOf } from "../syntax.js";
import { nameOfValue } from "../written/scan-written.js";
import { canonicalName } from "../written/schemas/libraries.js";
import { argumentsIn, spelledNamesOf } from "./literal-names.js";
import { scanSyntax, type ScannedNodes } from "./scan-syntax.js";

/** A member without a name, such as a signature, stands for itself. */
type Names = ReadonlySet<string | ts.Node>;

/**
 * A guess, which the analysis corrects: a name that is missing here costs time, and changes no result. JavaScript
 * writes few types and is often no source at all, so it is left out. So is a file with a fault, for the analysis to report.
 * `keep` says that this thread will analyse the package, and so can use what it parses here.
 */
export function guessNames(disk: Disk, { plan, facets }: Job, keep: boolean): NameIndex {
  const scanned = certainFilesOf(plan)
    .filter((file) => !isJavaScriptFile(file))
    .map((file) => `${plan.package.folder}/${file}`)
    .flatMap((file) => orUndefined(() => scanSyntax(parseAhead(file, disk.read(file), keep))) ?? []);
  const braces = scanned.flatMap((nodes) => nodes.braces);
  const literals = braces.filter(ts.isObjectLiteralExpression);
  const namesOf = (literal: ts.ObjectLiteralExpression): Set<string>[] => [spelledNamesOf(literal) ?? []].flat();
  const least = leastMembersFor(facets);
  const passed = facets.collidingLiterals ? argumentsIn(scanned.flatMap(({ calls }) => calls)) : undefined;
  const lasting = passed ? literals.filter((literal) => !passed.has(literal)) : [];
  const aliases = scanned.flatMap(({ declarations }) => declarations.filter(ts.isTypeAliasDeclaration));
  const bodies = new Set<ts.Node>(aliases.map(({ type }) => type));
  const written = [
    ...braces
      .filter(ts.isTypeLiteralNode)
      .flatMap((node) => fingerprintsOf([new Set(ownNamesOf(node))], bodies.has(node) ? LEAST_MATCHED_MEMBERS : least)),
    ...fingerprintsOf(namesOfInterfaces(scanned)),
    ...fingerprintsOf(scanned.flatMap(({ calls }) => calls.flatMap(schemaMembersOf)).flatMap(namesOf)),
  ];
  return {
    written: [...new Set(written)],
    literals: [...new Set(fingerprintsOf(literals.flatMap(namesOf), least))],
    orders: distinctOrders(lasting.flatMap(namesOf).map((names) => [...names])),
  };
}

function fingerprintsOf(all: readonly Names[], least = LEAST_MATCHED_MEMBERS): number[] {
  const large = all.filter(({ size }) => size >= least);
  return large.map((names) => fingerprintOf([...names].filter((name) => typeof name === "string")));
}

function ownNamesOf({ members }: ts.TypeLiteralNode | ts.InterfaceDeclaration): (string | ts.Node)[] {
  return members.map((member) => declaredNameOf(member) ?? member);
}

/** With what they inherit from the interfaces of the package, which are found by name. */
function namesOfInterfaces(scanned: readonly ScannedNodes[]): Names[] {
  const interfaces = scanned.flatMap(({ declarations }) => declarations.filter(ts.isInterfaceDeclaration));
  const byName = groupBy(interfaces, ({ name }) => name.text);
  return interfaces.map((start) => {
    const ancestry = new Set([start]);
    for (const { heritageClauses } of ancestry) {
      for (const { expression } of heritageClauses?.[0]?.types ?? []) {
        const base = byName.get(nameOfValue(expression) ?? "")?.[0];
        if (base) ancestry.add(base);
      }
    }
    return new Set([...ancestry].flatMap(ownNamesOf));
  });
}

function schemaMembersOf(call: ts.CallExpression): ts.ObjectLiteralExpression[] {
  const [members] = call.arguments;
  const isSchema =
    members && ts.isObjectLiteralExpression(members) && canonicalName(nameOfValue(call) ?? "") === "object";
  return isSchema ? [members] : [];
}

/** One name from one module is one type, whether or not the module is installed. */
import path from "node:path";
import { ts } from "ts-morph";
import { NOT_INSTALLED } from "../../model/table/written-types.js";
import type { Declaration } from "../../model/types/types.js";
import { stemOf } from "../../workspace/files/file-kinds.js";
import { splitSpecifier } from "../../workspace/packages/manifest.js";
import type { Encoder } from "../encode/encoder.js";
import { symbolOfNode } from "../internals.js";
import { identifiersOf, importStepsOf } from "./import-origin.js";

/** Globals that `@types` packages declare, and that code uses with no import. */
const TYPED_GLOBALS: ReadonlyMap<string, readonly [module: string, keepsName: boolean]> = new Map([
  ["React", ["react", false]],
  ["JSX", ["react", true]],
  ["NodeJS", ["node", true]],
  ["Buffer", ["node", true]],
]);

/** `@/lib`, `~/lib`, `#lib` and `$lib` mean something else in each package. So may `src/lib`, but hardly `react`. */
const ALIAS = /^(?:[~#$]|@\/|(?:src|app|lib|components|types|utils)(?:\/|$))/;

/** The identity of a name that does not resolve, if an import says where it is from. */
export function missingDeclarationOf(
  { checker, declarations }: Encoder,
  node: ts.Node,
  name: ts.EntityName,
): Declaration | undefined {
  const names = identifiersOf(name)?.map(({ text }) => text) ?? [];
  const literal = ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument) ? node.argument.literal : undefined;
  const step =
    literal && ts.isStringLiteral(literal) ? { specifier: literal, names } : importStepsOf(checker, name).at(-1);
  if (!step) {
    const [module, keepsName] = TYPED_GLOBALS.get(names[0] ?? "") ?? [];
    return module === undefined
      ? undefined
      : { package: module, module: NOT_INSTALLED, name: names.slice(keepsName ? 0 : 1).join(".") };
  }
  const { text } = step.specifier;
  const exported = step.names.join(".") || "default";
  const isRelative = ts.isExternalModuleNameRelative(text);
  if (!isRelative && !ALIAS.test(text)) {
    const [pkg, subpath] = splitSpecifier(text);
    return { package: pkg, module: NOT_INSTALLED + subpath.slice(2), name: exported };
  }
  const importer = symbolOfNode(step.specifier.getSourceFile());
  if (!importer) return undefined;
  const from = declarations.of(importer);
  const module = isRelative ? path.posix.join(from.module, "..", stemOf(text)) : text;
  return { package: from.package, module: NOT_INSTALLED + module, name: exported };
}

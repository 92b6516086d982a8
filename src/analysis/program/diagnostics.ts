import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import type { Diagnostic } from "../../model/table/diagnostics.js";
import { parseErrorsOf } from "../internals.js";
import { positionOf } from "../syntax.js";
import type { Import, Loaded } from "./load-program.js";
import type { PackageIndex } from "./package-index.js";
import { remedyFor } from "./remedy.js";

/** The imports of a file that bind something and lead to no types. */
export function unresolvedImportsOf({ program, hasTypes, imports }: Loaded, source: ts.SourceFile): Import[] {
  const checker = program.getTypeChecker();
  return (imports.get(source.fileName) ?? []).filter(({ specifier, target }) => {
    // The compiler makes up imports of tslib and of the JSX runtime.
    if (specifier.pos < 0 || (target !== undefined && hasTypes(target))) return false;
    const { parent } = specifier;
    if ((ts.isImportDeclaration(parent) && !parent.importClause) || ts.isModuleDeclaration(parent)) return false;
    // `declare module "*.css"` is found by the checker, not by resolution.
    return checker.getSymbolAtLocation(specifier) === undefined;
  });
}

export function diagnosticsOf(
  packageIndex: PackageIndex,
  loaded: Loaded,
  source: ts.SourceFile,
  file: string,
): Diagnostic[] {
  const diagnostics = unresolvedImportsOf(loaded, source).map(({ specifier, target }): Diagnostic => {
    const typeless = target !== undefined || isBuiltin(specifier.text);
    const message = typeless ? `Cannot find types for '${specifier.text}'.` : `Cannot resolve '${specifier.text}'.`;
    const remedy = remedyFor(packageIndex, specifier.text, source.fileName);
    return { code: "unresolved-import", ...positionOf(specifier, file), message, ...(remedy && { remedy }) };
  });
  // The errors after the first mostly follow from it.
  const [error] = parseErrorsOf(source);
  if (error) {
    const { line, character } = source.getLineAndCharacterOfPosition(error.start);
    const message = `Syntax error: ${ts.flattenDiagnosticMessageText(error.messageText, " ")}`;
    diagnostics.unshift({ code: "syntax", file, line: line + 1, column: character + 1, message });
  }
  if (loaded.misencoded.has(source.fileName)) {
    diagnostics.unshift({
      code: "encoding",
      file,
      message: "Neither UTF-8 nor UTF-16, so it was read as Latin-1. Save it as UTF-8.",
    });
  }
  return diagnostics;
}

/** Tells the files that have a source file's name, and are neither TypeScript nor JavaScript. */
import path from "node:path";
import { ts } from "ts-morph";
import type { Reason } from "../../model/table/file-counts.js";
import { ancestors, relative } from "../../workspace/disk/paths.js";
import { isJavaScriptFile } from "../../workspace/files/file-kinds.js";
import { hasPlaceholder, inTemplateFolder } from "../../workspace/files/templates.js";
import { parseErrorsOf } from "../internals.js";
import { hasOtherLanguage } from "./components/parse-component.js";
import type { Environment, Loaded } from "./load-program.js";

/** `isIncluded` says that a tsconfig includes the file. Any other syntax error is one in real source. */
export function whyNotCode(
  { observer, packageIndex }: Environment,
  { program }: Loaded,
  file: string,
  isIncluded: boolean,
): Reason | undefined {
  const source = program.getSourceFile(file);
  if (!source) return undefined;
  if (hasOtherLanguage(source)) return "unsupported";
  if (isJavaScriptFile(file) && hasFlowPragma(source.text)) return "flow";
  const [error] = parseErrorsOf(source);
  if (!error) return undefined;

  const { root } = packageIndex.workspace;
  const usesFlow = (): boolean =>
    [...ancestors(path.dirname(file), root)].some((folder) => observer.isFile(`${folder}/.flowconfig`));
  if (isJavaScriptFile(file) && usesFlow()) return "flow";
  if (inTemplateFolder(relative(root, file))) return hasPlaceholder(source.text) ? "templates" : undefined;
  const start = source.text.lastIndexOf("\n", error.start) + 1;
  const line = source.text.slice(start, source.getLineEndOfPosition(error.start));
  return !isIncluded && hasPlaceholder(line) ? "templates" : undefined;
}

function hasFlowPragma(text: string): boolean {
  const comments = ts.getLeadingCommentRanges(text, 0) ?? [];
  return comments.some(({ pos, end }) => /(?:^|[\s*/])@(?:no)?flow(?![\w/-])/.test(text.slice(pos, end)));
}

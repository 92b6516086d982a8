/**
 * A package with no candidate asks the checker nothing, so its own files are all that has to be loaded: no dependency,
 * and no standard library. The first question that does come up ends the attempt, so it cannot change a result.
 */
import type { ts } from "ts-morph";
import { orUndefined } from "../../workspace/disk/read.js";
import { isJavaScriptFile } from "../../workspace/files/file-kinds.js";
import type { PackageRun } from "../package-run.js";
import { loadProgram, type Loaded, type ProgramRequest } from "./load-program.js";

export class ProgramNeeded extends Error {}

/** Which types a package exports is a question for the checker. A word in a comment costs only a program. */
const DECLARATION = /\b(?:class|interface|enum)\b|\btype\s*(?:\/|\s[^\s{]+\s*[=</])|@(?:typedef|callback)\b/;

export function loadBareProgram({ environment, unread, plan }: PackageRun, request: ProgramRequest): Loaded {
  const mayDeclare = (file: string): boolean =>
    DECLARATION.test(orUndefined(() => environment.observer.read(file).text) ?? "");
  if (request.roots.some(mayDeclare)) throw new ProgramNeeded();

  const loaded = loadProgram(environment, { ...request, onlyRoots: true });
  const { program, peek, imports } = loaded;
  // Another file of this package is read if anything imports it, however indirectly.
  const mayLeadHome = (target: string): boolean => {
    const owner = environment.packageIndex.ofFile(target);
    return owner?.folder === plan.package.folder || (!owner?.installed && unread.size > 0);
  };
  const targets = [...imports.values()].flat().flatMap(({ target }) => target ?? []);
  const hasReferences = program.getSourceFiles().some(({ referencedFiles }) => referencedFiles.length > 0);
  if (hasReferences || targets.some((target) => !peek(target) && mayLeadHome(target))) throw new ProgramNeeded();

  program.getSourceFiles().forEach(loaded.bind);
  const checker = new Proxy({} as ts.TypeChecker, {
    get() {
      throw new ProgramNeeded();
    },
  });
  program.getTypeChecker = () => checker;
  return {
    ...loaded,
    hasTypes: (target) => loaded.hasTypes(target) || !(isJavaScriptFile(target) || target.endsWith(".json")),
  };
}

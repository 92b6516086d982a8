/**
 * A server in plain JavaScript often stands beside a client whose tsconfig does not include it. Its routes are read so
 * that the client's calls can be judged. For every other purpose its files stay unread.
 */
import { compareText } from "../model/order.js";
import { joinContracts, type Contracts } from "../model/table/contracts.js";
import type { FileFacts } from "../model/table/facts.js";
import { relative } from "../workspace/disk/paths.js";
import { orUndefined } from "../workspace/disk/read.js";
import { looksCompiled } from "../workspace/files/output-evidence.js";
import { contractsIn } from "./contracts/file-contracts.js";
import { ROUTER_FRAMEWORKS } from "./contracts/servers/index.js";
import { inspectorOf } from "./inspector.js";
import { parseErrorsOf } from "./internals.js";
import type { PackageRun } from "./package-run.js";
import { loadProgram } from "./program/load-program.js";
import { withinStack } from "./program/stack-limit.js";
import { effectiveOptions } from "./program/tsconfig.js";
import { scanSyntax } from "./sites/scan-syntax.js";

/** The routes and mounts of the unread files that import a server framework, or that such a file imports. */
export function strayServerOf(run: PackageRun, read: readonly FileFacts[]): Contracts {
  const { plan, facets, unread, environment } = run;
  // Where there are HTTP routes already, a server outside the tsconfigs is as a rule a script or an example.
  const hasRoutes = read.some(({ routes }) => routes?.some(({ method }) => method !== "IPC"));
  if (!facets.contracts || plan.onlyTsconfigs || hasRoutes) return {};
  const guesses = new Set(plan.doubtful.map(([file]) => `${plan.package.folder}/${file}`));
  const strays = [...unread].filter((file) => !guesses.has(file)).sort(compareText);
  const roots = strays.filter((file) => {
    const text = orUndefined(() => environment.observer.read(file).text) ?? "";
    return ROUTER_FRAMEWORKS.some(({ imported }) => imported.test(text)) && !looksCompiled(text);
  });
  // Nobody asked for these files, so one that is past a limit is no error. The calls stay unpaired, and are counted.
  return (roots.length > 0 ? orUndefined(() => routesFrom(run, roots, strays)) : undefined) ?? {};
}

function routesFrom(
  { environment, sharedImports, plan, facets, types }: PackageRun,
  roots: readonly string[],
  strays: readonly string[],
): Contracts {
  const { folder } = plan.package;
  const options = effectiveOptions();
  const contextOf = sharedImports.contextsFor(options);
  const loaded = loadProgram(environment, { roots, options, contextOf, outlines: true });
  const inspector = inspectorOf(loaded, { packageIndex: environment.packageIndex, folder, facets, types });
  const found = strays.flatMap((file) => {
    const source = loaded.program.getSourceFile(file);
    if (!source || parseErrorsOf(source).length > 0) return [];
    return withinStack(file, () => contractsIn(inspector, source, scanSyntax(source).calls, relative(folder, file)));
  });
  return joinContracts(found.map(({ routes, mounts }) => ({ routes, mounts })));
}

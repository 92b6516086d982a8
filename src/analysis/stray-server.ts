/**
 * A server in plain JavaScript often stands beside a client whose tsconfig does not include it. Its routes are read so
 * that the client's calls can be judged. For every other purpose its files stay unread.
 */
import { compareText } from "../model/order.js";
import { joinContracts, type Contracts } from "../model/table/contracts.js";
import type { MutableTypes } from "../model/types/type-builder.js";
import { relative } from "../workspace/disk/paths.js";
import { orUndefined } from "../workspace/disk/read.js";
import { looksCompiled } from "../workspace/files/output-evidence.js";
import type { Job } from "./analyse-package.js";
import { contractsIn } from "./contracts/file-contracts.js";
import { ROUTER_FRAMEWORKS } from "./contracts/servers/index.js";
import { inspectorOf } from "./inspector.js";
import { parseErrorsOf } from "./internals.js";
import { loadProgram, type Environment } from "./program/load-program.js";
import type { SharedImports } from "./program/shared-imports.js";
import { withinStack } from "./program/stack-limit.js";
import { effectiveOptions } from "./program/tsconfig.js";
import { scanSyntax } from "./sites/scan-syntax.js";

interface Search extends Pick<Job, "plan" | "facets"> {
  readonly environment: Environment;
  readonly sharedImports: SharedImports;
  readonly types: MutableTypes;
}

/** The routes and mounts of those `strays` that import a server framework, or that such a file imports. */
export function strayServerIn(search: Search, strays: readonly string[]): Contracts {
  const { observer } = search.environment;
  const importsFramework = (file: string): boolean => {
    const text = orUndefined(() => observer.read(file).text) ?? "";
    return ROUTER_FRAMEWORKS.some(({ imported }) => imported.test(text)) && !looksCompiled(text);
  };
  const sorted = strays.toSorted(compareText);
  const roots = sorted.filter(importsFramework);
  // Nobody asked for these files, so one that is past a limit is no error. The calls stay unpaired, and are counted.
  return (roots.length > 0 ? orUndefined(() => routesFrom(search, roots, sorted)) : undefined) ?? {};
}

function routesFrom(
  { environment, sharedImports, plan, facets, types }: Search,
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

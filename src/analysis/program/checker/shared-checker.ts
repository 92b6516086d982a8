/**
 * One checker serves all programs for which it would give the same answers, so a file that they share is checked once.
 * It binds a module only when a question leads there.
 */
import type { ts } from "ts-morph";
import { affectsGlobals, fileBehind, internal, nodeCountOf } from "../../internals.js";
import { isJavaScript } from "../../syntax.js";
import type { Loaded } from "../load-program.js";
import { FileOrder } from "./file-order.js";
import { typingOptionsOf } from "./typing-options.js";

const MOST_CHECKERS = 3;
/** A checker keeps alive every file that it has seen. Between programs, all checkers together may have seen this many nodes. */
const MOST_NODES = 500_000;

/** The most recently used first. */
let idle: SharedChecker[] = [];

/** Makes a shared checker that of the program, for as long as `work` runs. One whose work failed is not used again. */
export function withSharedChecker<T>(loaded: Loaded, work: () => T): T {
  const { program } = loaded;
  const globals = program.getSourceFiles().filter((source) => {
    if (isJavaScript(source)) loaded.bind(source);
    return fileBehind(source) === source && affectsGlobals(source);
  });
  globals.forEach(loaded.bind);
  const shared = idle.find((one) => one.serves(loaded, globals)) ?? new SharedChecker(loaded, globals);
  idle = idle.filter((one) => one !== shared).slice(0, MOST_CHECKERS - 1);
  shared.turnTo(loaded);
  program.getTypeChecker = () => shared.checker;
  const result = work();
  let nodes = 0;
  idle = [shared, ...idle].filter((one) => (nodes += one.nodes) <= MOST_NODES);
  return result;
}

/** The file that an import leads to, or only its path if the program does not hold it. */
type Target = ts.SourceFile | string | undefined;

class SharedChecker {
  readonly checker: ts.TypeChecker;
  nodes = 0;
  private readonly options: string;
  private readonly order = new FileOrder();
  private readonly seen = new WeakMap<ts.SourceFile, readonly Target[]>();

  constructor(
    private loaded: Loaded,
    private readonly globals: readonly ts.SourceFile[],
  ) {
    this.options = typingOptionsOf(loaded.program);
    // A new checker binds every file that it is told of, and merges their globals.
    const getSourceFiles = (): readonly ts.SourceFile[] => globals;
    const host = new Proxy({} as ts.Program, {
      get: (_, key): unknown => (key === "getSourceFiles" ? getSourceFiles : Reflect.get(this.loaded.program, key)),
    });
    this.order.turnTo(loaded.program.getSourceFiles());
    this.checker = this.order.installWhile(() => internal.createTypeChecker(host));
  }

  serves(loaded: Loaded, globals: readonly ts.SourceFile[]): boolean {
    const sources = loaded.program.getSourceFiles();
    const resolvesAlike = (source: ts.SourceFile): boolean => {
      const before = this.seen.get(source);
      return !before || areSame(before, targetsOf(loaded, source));
    };
    return (
      areSame(globals, this.globals) &&
      typingOptionsOf(loaded.program) === this.options &&
      sources.every(resolvesAlike) &&
      this.order.agreesWith(sources)
    );
  }

  turnTo(loaded: Loaded): void {
    this.loaded = loaded;
    const sources = loaded.program.getSourceFiles();
    this.order.turnTo(sources);
    for (const source of sources.filter((one) => !this.seen.has(one))) {
      this.seen.set(source, targetsOf(loaded, source));
      this.nodes += nodeCountOf(source);
    }
  }
}

function targetsOf({ imports, peek }: Loaded, source: ts.SourceFile): Target[] {
  return (imports.get(source.fileName) ?? []).map(({ target }) => {
    const held = target === undefined ? undefined : peek(target);
    return held ? fileBehind(held) : target;
  });
}

function areSame<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

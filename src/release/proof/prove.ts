/** Lets the compiler try consumers against both versions. */
import { ts } from "ts-morph";
import { groupBy } from "../../model/order.js";
import type { ApiChangeKind, Proof } from "../../model/release.js";
import { isJavaScriptFile } from "../../workspace/files/file-kinds.js";
import type { Both } from "../compare/comparison.js";
import { CONSUMER_FOLDER, type ConsumerFile, type Version } from "../surface/version.js";
import type { Attempt } from "./attempts.js";

/** For each claim. Later attempts seldom succeed where these did not. */
const MOST_ATTEMPTS = 24;
const MOST_MESSAGE = 160;
/** Only Node's own resolution minds the format of a module, and only without `allowJs` does JavaScript have no types. */
const OPTIONS: Readonly<Record<string, ts.CompilerOptions>> = {
  "module-format": { module: ts.ModuleKind.Node16, moduleResolution: ts.ModuleResolutionKind.Node16 },
  "entry-untyped": { allowJs: false },
};

export interface Claim {
  readonly kind: ApiChangeKind;
  readonly attempts: readonly Attempt[];
}

/** Errors that show only certain kinds of change. An attempt that meets one for another kind has tripped on its way. */
const TELLING: readonly (readonly [codes: readonly number[], kinds: RegExp])[] = [
  [[2314, 2315, 2558, 2707, 2743], /^(?:type-parameters|signature-removed)$/],
  [[2554, 2555, 2575], /^(?:parameter|signature)-/],
  [[2305, 2307, 2614, 2694, 2724], /^(?:export|entry|package|value|type)-(?:removed|untyped)$/],
];

function shows({ kind }: Claim, { code }: ts.Diagnostic): boolean {
  return TELLING.every(([codes, kinds]) => !codes.includes(code) || kinds.test(kind));
}

/** A program of one version, with each attempt in a file of its own. */
export function programWith(
  version: Version,
  side: "before" | "after",
  files: ReadonlyMap<string, Attempt>,
  options?: ts.CompilerOptions,
): ts.Program {
  const consumers = new Map(
    [...files].map(([file, { code, entries }]): [string, ConsumerFile] => {
      const imports = new Map(
        entries.flatMap(({ specifier, [side]: found }) => (found ? [[specifier, found.file] as const] : [])),
      );
      return [file, { text: code, imports }];
    }),
  );
  const entries = [...new Set([...consumers.values()].flatMap(({ imports }) => [...imports.values()]))].filter(
    (file) => options?.allowJs !== false || !isJavaScriptFile(file),
  );
  return version.load(entries, consumers, options).program;
}

export function errorsIn(program: ts.Program, file: string): readonly ts.Diagnostic[] {
  const source = program.getSourceFile(file);
  const syntax = program.getSyntacticDiagnostics(source);
  return syntax.length > 0 ? syntax : program.getSemanticDiagnostics(source);
}

function fileNameOf({ entries: [entry], code }: Attempt, node16: boolean): string {
  const canRequire = entry?.audiences.some(({ mode }) => mode === "require") === true;
  return node16 || entry?.audiences[0].mode === "require" || (canRequire && code.includes("= require("))
    ? "consumer.cts"
    : "consumer.ts";
}

/** Without a new version, its imports lead nowhere. */
export function prove(versions: Both<Version>, claims: readonly Claim[]): (Proof | undefined)[] {
  const proofs = new Map<Claim, Proof>();
  const planned = claims.flatMap((claim, i) =>
    [...new Map(claim.attempts.map((attempt) => [attempt.code, attempt])).values()]
      .slice(0, MOST_ATTEMPTS)
      .map((attempt, j) => {
        const name = fileNameOf(attempt, claim.kind === "module-format");
        return { claim, attempt, name, file: `${CONSUMER_FOLDER}/${i}-${j}-${name}` };
      }),
  );
  // A consumer that augments a module would change it for the others.
  const batchOf = ({ claim, attempt }: (typeof planned)[number]): string =>
    claim.kind in OPTIONS ? claim.kind : attempt.code.includes("declare module") ? "augmenting" : "";
  for (const [batch, group] of groupBy(planned, batchOf)) {
    const files = new Map(group.map(({ file, attempt }) => [file, attempt]));
    const options = OPTIONS[batch];
    const [before, after] = [
      programWith(versions.before, "before", files, options),
      programWith(versions.after, "after", files, options),
    ];
    for (const { claim, attempt, name, file } of group) {
      if (proofs.has(claim) || errorsIn(before, file).length > 0) continue;
      const [error] = errorsIn(after, file);
      if (error && shows(claim, error))
        proofs.set(claim, {
          file: name,
          code: attempt.code,
          ...settingsOf(attempt, batch === "module-format"),
          error: describeError(error, versions.after),
        });
    }
  }
  return claims.map((claim) => proofs.get(claim));
}

function settingsOf({ entries: [entry] }: Attempt, node16: boolean): Pick<Proof, "compilerOptions" | "typescript"> {
  const audience = entry?.audiences.find(({ mode }) => !node16 || mode === "require");
  const resolution = audience?.legacy
    ? { module: "esnext", moduleResolution: "node10" }
    : { module: node16 ? "node16" : "preserve" };
  return {
    compilerOptions: {
      ...(resolution as Record<string, string>),
      ...(audience?.condition !== undefined && { customConditions: [audience.condition] }),
    },
    ...(audience && audience.typescript !== ts.version && { typescript: audience.typescript }),
  };
}

/** The compiler's first and last line: what failed, and the innermost reason. */
function describeError({ code, file, start = 0, messageText }: ts.Diagnostic, { owner }: Version): Proof["error"] {
  const lines = ts
    .flattenDiagnosticMessageText(messageText, "\n")
    .split("\n")
    .map((line) => line.trim());
  const short = (line: string): string =>
    line.length > MOST_MESSAGE ? `${line.slice(0, MOST_MESSAGE / 2)}…${line.slice(-MOST_MESSAGE / 2)}` : line;
  const message = [...new Set([lines[0], lines.at(-1)])]
    .map((line = "") => short(line.replaceAll(owner.folder, () => owner.name)))
    .join(" ");
  return { code, line: (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1, message };
}

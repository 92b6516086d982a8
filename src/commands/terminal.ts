/** Results go to stdout; warnings and progress to stderr. Loaded only once a command runs. */
import { Chalk, chalkStderr, supportsColor } from "chalk";
import type { Ora } from "ora";
import type { InspectOptions } from "../inspect/options.js";
import type { Progress } from "../model/progress.js";
import { describeDiagnostic, summarizeDiagnostics, type Diagnostic } from "../model/table/diagnostics.js";
import { describeLeftOut, type FileCounts } from "../model/table/file-counts.js";
import { digits, visible } from "../model/text.js";
import { renderJson } from "../render/json.js";
import type { Style } from "../render/style.js";
import type { SharedFlags } from "./shared.js";
import { tuneEngine } from "./tune-engine.js";

const PIPED_WIDTH = 120;
const NARROWEST = 60;
/** A run that is shorter than this shows no progress. */
const PATIENCE_MS = 700;

export class Terminal {
  readonly style: Style;

  constructor(private readonly flags: SharedFlags<string>) {
    const plain = !flags.color || Boolean(process.env.NO_COLOR) || !supportsColor;
    const width = (process.stdout.isTTY ? process.stdout.columns : 0) || Number(process.env.COLUMNS) || PIPED_WIDTH;
    this.style = { chalk: new Chalk({ level: plain ? 0 : 1 }), width: Math.max(width, NARROWEST) };
  }

  /** For text that goes to a file. */
  get plainStyle(): Style {
    return { chalk: new Chalk({ level: 0 }), width: PIPED_WIDTH };
  }

  /** The shared flags, as the options of a library function. */
  get options(): InspectOptions {
    const { includeTests, exclude, cache, cacheDir, jobs, verbose } = this.flags;
    const onPackage: InspectOptions["onPackage"] = ({ path, analysed, files, needsProgram }) => {
      const how = `analysed ${analysed} of ${files} files${needsProgram ? "" : ", with no program"}`;
      this.note(`${path}: ${analysed === undefined ? "from the cache" : how}`);
    };
    return { includeTests, exclude, cache, cacheDir, jobs, onAnalysis: tuneEngine, ...(verbose && { onPackage }) };
  }

  /** Runs a library function with `options`, and shows its progress. */
  async run<T>(work: (options: InspectOptions) => Promise<T>): Promise<T> {
    const { options } = this;
    // The spinner would clear lines for ever on a terminal that has no width.
    if (!process.stderr.isTTY || !process.stderr.columns || this.flags.verbose) return work(options);

    let text = "Reading";
    let spinner: Promise<Ora> | undefined;
    const timer = setTimeout(() => {
      spinner = import("ora").then(({ default: ora }) =>
        ora({ text, color: this.flags.color && "cyan", discardStdin: false, hideCursor: false }).start(),
      );
    }, PATIENCE_MS);
    const onProgress = ({ package: name, done, total }: Progress): void => {
      text = `Analysing ${visible(name)} (${digits(done)} of ${digits(total)} files)`;
      void spinner?.then((shown) => (shown.text = text));
    };
    try {
      return await work({ ...options, onProgress });
    } finally {
      clearTimeout(timer);
      (await spinner)?.stop();
    }
  }

  print(text: string): void {
    process.stdout.write(text);
  }

  /** The result as JSON if that was asked for, and otherwise what `text` makes of it. */
  printResult<T>(result: T, text: (result: T, style: Style) => string): void {
    if (this.flags.format === "json") this.printJson(result);
    else this.print(text(result, this.style));
  }

  printJson(result: unknown): void {
    this.print(renderJson(result));
  }

  /** Only on a terminal: a log keeps every run. */
  clear(): void {
    console.clear();
  }

  note(line: string): void {
    process.stderr.write(`${visible(line)}\n`);
  }

  warn(line: string): void {
    const plain = !this.flags.color || Boolean(process.env.NO_COLOR);
    process.stderr.write(`${plain ? "warning:" : chalkStderr.yellow("warning:")} ${visible(line)}\n`);
  }

  /** For a command whose text has no summary to hold it. */
  noteLeftOut(files: FileCounts): void {
    const sentence = describeLeftOut(files);
    if (sentence !== "" && this.flags.format !== "json") this.note(sentence);
  }

  /** `consequence` says what unresolved imports mean for this command. */
  warnAbout(diagnostics: readonly Diagnostic[], consequence?: string): void {
    const lines = this.flags.verbose
      ? diagnostics.map(describeDiagnostic)
      : summarizeDiagnostics(diagnostics, consequence);
    for (const line of lines) this.warn(line);
  }
}

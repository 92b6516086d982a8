/**
 * Keeps a file formatted that was formatted. The project's own Prettier and its configuration are code, and are never
 * run: ours is used, with the settings that can be read from the configuration's text, or else that the file passes under.
 */
import type { ts } from "ts-morph";
import path from "node:path";
import type { Options } from "prettier";
import { Observer } from "../../workspace/disk/observer.js";
import { ancestors } from "../../workspace/disk/paths.js";
import { codeStyleOf } from "./code-style.js";

const CONFIGURATIONS = [
  ".prettierrc",
  ...["json", "json5", "yaml", "yml", "toml", "js", "cjs", "mjs", "ts"].map((end) => `.prettierrc.${end}`),
  ...["js", "cjs", "mjs", "ts"].map((end) => `prettier.config.${end}`),
];
const SETTINGS =
  /\b(printWidth|tabWidth|useTabs|semi|singleQuote|jsxSingleQuote|quoteProps|trailingComma|bracketSpacing|bracketSameLine|arrowParens|objectWrap|singleAttributePerLine)["']?\s*[:=]\s*["']?([\w-]+)/g;
const USUAL_WIDTHS = [80, 100, 120];
const START_LENGTHS = [2_000, 8_000, 32_000];

/** `example` is the file as it was, or for a new file one that stands for the project's habits. */
export async function keepFormatted(
  observer: Observer,
  file: string,
  example: ts.SourceFile,
  text: string,
): Promise<string> {
  const [{ format }, ...plugins] = await Promise.all([
    import("prettier/standalone"),
    import("prettier/plugins/estree"),
    import("prettier/plugins/typescript"),
    import("prettier/plugins/babel"),
  ]);
  const { quote, semicolon, indent, padding } = codeStyleOf(example);
  const habits: Options = {
    singleQuote: quote === "'",
    semi: semicolon !== "",
    useTabs: indent === "\t",
    bracketSpacing: padding !== "",
    ...(indent !== "\t" && { tabWidth: indent.length }),
  };
  const configured = configuredSettings(observer, path.dirname(file));
  const guesses = USUAL_WIDTHS.flatMap((printWidth) =>
    (["all", "es5"] as const).map((trailingComma) => ({ printWidth, trailingComma, ...habits, ...configured })),
  );
  const formatted = (name: string, source: string, settings: Options): Promise<string | undefined> =>
    // What Prettier cannot parse did not pass it.
    format(source, { ...settings, filepath: name, plugins: plugins as Options["plugins"], endOfLine: "auto" }).catch(
      () => undefined,
    );
  const passes = async (settings: Options): Promise<boolean> => {
    for (const { start, settled } of startsOf(example))
      if ((await formatted(example.fileName, start, settings))?.startsWith(settled) === false) return false;
    return (await formatted(example.fileName, example.text, settings)) === example.text;
  };
  const all = [configured ?? guesses[0] ?? {}, ...guesses];
  for (const settings of new Map(all.map((guess) => [JSON.stringify(guess), guess])).values())
    if (await passes(settings)) return (await formatted(file, text, settings)) ?? text;
  return text;
}

/**
 * Formatting a long file takes seconds, and wrong settings mostly show in its first statements. `settled` is less the
 * last of them, whose end may be formatted otherwise when nothing follows.
 */
function startsOf({ text, statements }: ts.SourceFile): { start: string; settled: string }[] {
  return START_LENGTHS.flatMap((length) => {
    const last = statements.find(({ pos }) => pos > length);
    return last && last.end < text.length / 3
      ? { start: text.slice(0, last.end), settled: text.slice(0, last.pos) }
      : [];
  });
}

function configuredSettings(observer: Observer, folder: string): Options | undefined {
  const textOf = (file: string): string | undefined => (observer.isFile(file) ? observer.read(file).text : undefined);
  const nearest = (read: (above: string) => string | undefined): string | undefined =>
    [...ancestors(folder)].map(read).find((text) => text !== undefined);
  const own = nearest(
    (above) =>
      /"prettier"\s*:\s*\{[^]*/.exec(textOf(`${above}/package.json`) ?? "")?.[0] ??
      CONFIGURATIONS.map((name) => textOf(`${above}/${name}`)).find(Boolean),
  );
  const width = /^max_line_length\s*=\s*(\d+)/m.exec(nearest((above) => textOf(`${above}/.editorconfig`)) ?? "")?.[1];
  if (own === undefined && width === undefined) return undefined;
  const valueOf = (word: string): unknown =>
    /^\d+$/.test(word) ? Number(word) : word === "true" || (word === "false" ? false : word);
  // The first of each, since overrides come last.
  const settings = [...(own ?? "").matchAll(SETTINGS)]
    .reverse()
    .map(([, name = "", word = ""]) => [name, valueOf(word)] as const);
  return { ...(width !== undefined && { printWidth: Number(width) }), ...Object.fromEntries(settings) };
}

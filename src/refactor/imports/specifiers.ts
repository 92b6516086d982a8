/** Spelling the path to another file of a package, the way that package does. */
import path from "node:path";
import { ts } from "ts-morph";
import { isWithin, relative } from "../../workspace/disk/paths.js";
import { stemOf } from "../../workspace/files/file-kinds.js";
import type { Opened, Programs } from "../programs.js";
import { commonest } from "../text/code-style.js";

interface Example {
  readonly from: string;
  readonly text: string;
  readonly target: string;
}

export function specifierFor(programs: Programs, from: Opened, target: string): string {
  const isOwn = (file: string): boolean => programs.packageOf(file) === from.unit.package;
  const all = [...from.loaded.imports].flatMap(([file, imports]) =>
    imports.flatMap(({ specifier, target: to }): Example | [] =>
      to !== undefined && isOwn(file) && isOwn(to) && !to.endsWith(".json")
        ? { from: file, text: specifier.text, target: to }
        : [],
    ),
  );
  const mine = all.filter((example) => example.from === from.file);
  const known = mine.find((example) => example.target === target);
  if (known) return known.text;

  // Many projects write `./sibling` and keep their aliases for what is further away.
  const isNear = (file: string, to: string): boolean => isWithin(path.dirname(file), to);
  const alike = (example: Example): boolean => isNear(example.from, example.target) === isNear(from.file, target);
  const examples = [mine.filter(alike), all.filter(alike), mine, all].find(({ length }) => length > 0) ?? [];
  const aliased = examples.flatMap((example) => byAlias(example, target) ?? []);
  const relatives = (list: readonly Example[]): Example[] => list.filter(({ text }) => isRelative(text));
  const alias = aliased.length > relatives(examples).length ? commonest(aliased) : undefined;
  if (alias !== undefined) return alias;

  const ending = commonest(relatives(examples).map(endingOf)) ?? commonest(all.map(endingOf)) ?? defaultEnding(from);
  const spelled = spell(relative(path.dirname(from.file), target), ending);
  return spelled.startsWith("../") || spelled === ".." ? spelled : `./${spelled}`;
}

const isRelative = ts.isExternalModuleNameRelative;

type Ending = "none" | "emitted" | "source";

function endingOf({ text }: Example): Ending {
  return /\.[cm]?tsx?$/.test(text) ? "source" : /\.[cm]?jsx?$/.test(text) ? "emitted" : "none";
}

function defaultEnding({ source, unit: { options } }: Opened): Ending {
  const { module = ts.ModuleKind.Preserve } = options;
  const isNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  return isNode && source.impliedNodeFormat === ts.ModuleKind.ESNext ? "emitted" : "none";
}

function spell(file: string, ending: Ending): string {
  const stem = stemOf(file);
  const extension = file.slice(stem.length);
  const format = /\.([cm])[jt]s$/.exec(extension)?.[1] ?? "";
  if (ending === "source" && !extension.startsWith(".d.")) return file;
  // `.mts` and `.cts` are never found without an extension.
  return ending === "none" && format === "" ? stem.replace(/\/index$/, "") : `${stem}.${format}js`;
}

/** From `@/lib/a` for `src/lib/a.ts` it follows that `@/` stands for `src/`. */
function byAlias(example: Example, target: string): string | undefined {
  if (isRelative(example.text)) return undefined;
  const ending = endingOf(example);
  const prefix = example.text.split("/");
  const folder = spell(example.target, ending).split("/");
  const { length } = prefix;
  while (prefix.length > 0 && prefix.at(-1) === folder.at(-1)) {
    prefix.pop();
    folder.pop();
  }
  // With no prefix left it may be `baseUrl`, or an alias that is named after its folder: only that folder is sure.
  const sure = [...folder, ...(prefix.length === 0 ? example.text.split("/", 1) : [])].join("/");
  if (prefix.length === length || !isWithin(sure, target)) return undefined;
  return [...prefix, spell(relative(folder.join("/"), target), ending)].join("/");
}

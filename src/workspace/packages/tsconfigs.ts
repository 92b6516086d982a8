import path from "node:path";
import type { Diagnostic } from "../../model/table/diagnostics.js";
import type { Disk } from "../disk/disk.js";
import { isObject, parseJsonObject } from "../disk/json.js";
import { absolute, ancestors, relative } from "../disk/paths.js";
import { orUndefined } from "../disk/read.js";
import { hasPlaceholder, inTemplateFolder } from "../files/templates.js";
import type { Package } from "./manifest.js";

/** Finds the tsconfigs that may govern a package. What each one includes is for the compiler to say. */
export class Tsconfigs {
  private readonly references = new Map<string, string[]>();
  private readonly closures = new Map<string, string[]>();
  readonly diagnostics: Diagnostic[] = [];

  constructor(private readonly disk: Disk) {}

  /** The tsconfig and all that it references, however indirectly. */
  withReferences(file: string): string[] {
    let closure = this.closures.get(file);
    if (!closure) {
      const found = new Set([file]);
      for (const config of found) for (const reference of this.referencesOf(config)) found.add(reference);
      this.closures.set(file, (closure = [...found]));
    }
    return closure;
  }

  nearestAbove({ folder, tool }: Package): string | undefined {
    const names = tool === undefined ? ["tsconfig.json"] : ["tsconfig.json", "jsconfig.json", "tsconfig.base.json"];
    return [...ancestors(folder, this.disk.root)]
      .slice(1)
      .flatMap((above) => names.map((name) => `${above}/${name}`))
      .find((file) => this.disk.kind(file) === "file");
  }

  /** Whether a tsconfig beneath a package's folder does not parse because it is a template, or a playground broke it on purpose. */
  isTemplate(folder: string, file: string): boolean {
    const text = file.includes("/") ? orUndefined(() => this.disk.read(`${folder}/${file}`).text) : undefined;
    if (text === undefined || orUndefined(() => parseJsonObject(file, text, true))) return false;
    if (inTemplateFolder(file) || hasPlaceholder(text)) return true;
    const isSample = /(?:^|\/)(?:playgrounds?|examples?|e2e)\//.test(relative(this.disk.root, `${folder}/${file}`));
    if (isSample)
      this.diagnostics.push({ code: "config", file: `${folder}/${file}`, message: "Not valid JSON, and not used." });
    return isSample;
  }

  private referencesOf(file: string): string[] {
    let found = this.references.get(file);
    if (found) return found;
    const { references } = parseJsonObject(file, this.disk.read(file).text, true);
    found = (Array.isArray(references) ? references : []).flatMap((reference: unknown) => {
      if (!isObject(reference) || typeof reference.path !== "string") return [];
      const named = absolute(path.dirname(file), reference.path);
      const config = this.disk.kind(named) === "folder" ? `${named}/tsconfig.json` : named;
      if (this.disk.kind(config) === "file") return config;
      this.diagnostics.push({
        code: "config",
        file,
        message: `The referenced project '${reference.path}' does not exist.`,
      });
      return [];
    });
    this.references.set(file, found);
    return found;
  }
}

/** As an editor chooses: the nearest `tsconfig.json` first, then the variants beside it. Those of tools, in dot folders, come last. */
export function byPrecedence(files: readonly string[]): string[] {
  const variant = (file: string): number =>
    /(?:^|\/)\.[^/]+\//.test(file) ? 2 : /(?:^|\/)[tj]sconfig\.json$/.test(file) ? 0 : 1;
  const depth = (file: string): number => file.split("/").length;
  return files.toSorted((a, b) => variant(a) - variant(b) || depth(b) - depth(a));
}

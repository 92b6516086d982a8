/** The names by which a consumer reaches exports, and the imports that they need. */
import type { ts } from "ts-morph";
import { groupBy } from "../../model/order.js";
import type { Entry } from "../surface/entries.js";
import type { Export } from "../surface/exports.js";

/** Stands on both sides of the number of an import, until the code is finished. */
const MARK = "\u0001";
const RESERVED =
  /^(?:default|class|function|new|delete|enum|void|null|true|false|in|instanceof|typeof|if|else|do|while|for|try|catch|finally|switch|case|return|throw|this|super|var|let|const|import|export|with|await|yield|break|continue|extends|undefined|value|result|input|given|item)$/;

/** The exports that are in both versions, by what they name in the old one. */
export function exportsBySymbol(exports: readonly Export[]): Map<ts.Symbol | undefined, Export[]> {
  const kept = exports.filter(({ after, style }) => after && style !== "augmented");
  return groupBy(
    kept.sort((a, b) => a.path.length - b.path.length),
    ({ before }) => before?.symbol,
  );
}

export class Names {
  private readonly used: Export[] = [];

  constructor(
    private readonly bySymbol: ReadonlyMap<ts.Symbol | undefined, readonly Export[]>,
    private readonly entry: Entry,
  ) {}

  of(symbol: ts.Symbol): string | undefined {
    const [audience] = this.entry.audiences;
    const all = this.bySymbol.get(symbol)?.filter(({ entry }) => entry.audiences.includes(audience));
    const found = all?.find(({ entry }) => entry === this.entry) ?? all?.[0];
    return found && this.ofExport(found);
  }

  ofExport(item: Export): string {
    if (item.style === "global") return item.path.join(".");
    const rest = item.style === "assigned" ? item.path : item.path.slice(1);
    return [`${MARK}${this.used.push(item) - 1}${MARK}`, ...rest].join(".");
  }

  /** The whole file, and the entries that it imports. A body that starts with a NUL is there only for its imports. */
  finish(body: string): { code: string; entries: Entry[] } {
    const imports = new Map<string, { item: Export; local: string }>();
    const code = body.replace(new RegExp(`${MARK}(\\d+)${MARK}`, "g"), (_, index: string) => {
      const item = this.used[Number(index)] as Export;
      const name = item.style === "assigned" ? "default" : (item.path[0] ?? "");
      const key = `${item.entry.specifier} ${name}`;
      const wanted =
        name === "default"
          ? "lib"
          : RESERVED.test(name) || !/^[A-Za-z_$][\w$]*$/.test(name)
            ? `_${name.replace(/\W/g, "_")}`
            : name;
      const isTaken = [...imports.values()].some(({ local }) => local === wanted);
      if (!imports.has(key)) imports.set(key, { item, local: isTaken ? `${wanted}${imports.size}` : wanted });
      return imports.get(key)?.local ?? "";
    });
    const byEntry = groupBy(imports.values(), ({ item }) => item.entry);
    const lines = [...byEntry].map(([{ specifier }, group]) => {
      const from = JSON.stringify(specifier);
      if (group[0].item.style === "assigned") return `import ${group[0].local} = require(${from});`;
      if (group.length === 1 && group[0].item.path[0] === "default") return `import ${group[0].local} from ${from};`;
      const names = group.map(
        ({
          item: {
            path: [name = ""],
          },
          local,
        }) => (name === local ? name : `${/^[\w$]+$/.test(name) ? name : JSON.stringify(name)} as ${local}`),
      );
      return `import { ${names.join(", ")} } from ${from};`;
    });
    const own = byEntry.has(this.entry) ? [] : [`import {} from ${JSON.stringify(this.entry.specifier)};`];
    return {
      code: `${[...own, ...lines, code.replace(/^\0.*/, "")].join("\n").trimEnd()}\n`,
      entries: [...new Set([this.entry, ...byEntry.keys()])],
    };
  }
}

import type { Directive } from "../model/clr/assembly.js";
import { visible } from "../model/text.js";

export const BLANK: Directive = { text: "" };

export function line(text: string): Directive {
  return { text };
}

export function comment(text: string): Directive {
  return { text: `// ${text}`.trimEnd() };
}

/** A banner such as ildasm puts between the parts of a listing. */
export function banner(title: string): Directive {
  return comment(`=============== ${title} ===============`);
}

/** Lays directives out as ildasm does. Each becomes one inert line, so no name or comment can break out of its own. */
export function writeDirectives(directives: readonly Directive[]): string {
  const lines: string[] = [];
  const write = (items: readonly Directive[], indent: string): void => {
    items.forEach(({ text, body }, i) => {
      lines.push(text === "" ? "" : indent + visible(text));
      if (!body) return;
      lines.push(`${indent}{`);
      write(body, `${indent}  `);
      lines.push(`${indent}}`);
      if (/^\.(?:class|method) /.test(text) && (items[i + 1]?.text ?? "") !== "") lines.push("");
    });
  };
  write(directives, "");
  return `${lines.join("\n")}\n`;
}

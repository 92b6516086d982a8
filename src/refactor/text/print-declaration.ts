import type { CodeStyle } from "./code-style.js";
import type { MemberText } from "./members.js";

export interface DeclarationText {
  readonly name: string;
  readonly form: "interface" | "alias" | "typedef";
  readonly exported: boolean;
  readonly internal: boolean;
  readonly parameters: readonly { readonly name: string; readonly constraint: string | undefined }[];
  readonly members: readonly MemberText[];
  /** In place of members: the arms of a union, as they are written. */
  readonly union?: string;
}

/** Every line starts with `margin`, and the last has no line end. */
export function printDeclaration(declaration: DeclarationText, style: CodeStyle, margin: string): string {
  const lines = declaration.form === "typedef" ? asTypedef(declaration, style) : asTypeScript(declaration, style);
  return indented(lines, margin).join(style.eol);
}

function indented(pieces: readonly string[], indent: string): string[] {
  return pieces.flatMap((piece) => piece.split("\n")).map((line) => (line === "" ? "" : indent + line));
}

function asTypeScript(declaration: DeclarationText, { indent, separator, semicolon }: CodeStyle): string[] {
  const { name, form, exported, internal, parameters, members } = declaration;
  const list = parameters.map((item) => (item.constraint ? `${item.name} extends ${item.constraint}` : item.name));
  const generic = list.length === 0 ? name : `${name}<${list.join(", ").replace(/\r\n?/g, "\n")}>`;
  if (declaration.union !== undefined)
    return [
      ...(internal ? ["/** @internal */"] : []),
      `${exported ? "export " : ""}type ${name} = ${declaration.union}${semicolon}`,
    ];
  // Without a separator, a line that starts with one of these could continue the type before it.
  const ending = members.slice(1).some(({ text }) => /^[(<]/.test(text)) ? separator || ";" : separator;
  const body = members.flatMap(({ above, text, beside, below }) => [
    ...above,
    [text + ending, ...beside].join(" "),
    ...below,
  ]);
  return [
    ...(internal ? ["/** @internal */"] : []),
    `${exported ? "export " : ""}${form === "alias" ? `type ${generic} =` : `interface ${generic}`} {`,
    ...indented(body, indent),
    form === "alias" ? `}${semicolon}` : "}",
  ];
}

/** A comment cannot hold another, so those of the members become line comments. */
function asTypedef({ name, internal, parameters, members }: DeclarationText, { indent }: CodeStyle): string[] {
  const asLines = (comment: string): string =>
    comment.replace(/\/\*+([^]*?)\*\//g, (_, words: string) => `// ${words.replace(/\s*\n\s*\*?/g, " ").trim()}\n`);
  const body = members.map(({ above, text, beside, below }) =>
    [`${asLines(text)},`, ...[...above, ...beside, ...below].map((comment) => asLines(comment).trim())].join(" "),
  );
  const lines = [
    ...(internal ? ["@internal"] : []),
    ...parameters.map((item) => `@template ${item.constraint ? `{${item.constraint}} ` : ""}${item.name}`),
    "@typedef {{",
    ...indented(body, indent),
    `}} ${name}`,
  ];
  return ["/**", ...indented(lines, " * "), " */"];
}

/** Finds the script blocks of a `.vue`, `.svelte` or `.astro` file. Positions are offsets into its text. */

export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface ScriptBlock extends Range {
  /** `ts`, `tsx`, `js`, `jsx`, or whatever else the block says. */
  readonly language: string;
  /** The type parameters in `generic="…"` or `generics="…"`. */
  readonly generics?: Range;
  /** It shares no variables with the other blocks, as a script for the browser in an Astro page. */
  readonly separate: boolean;
}

export interface Markup {
  readonly scripts: readonly ScriptBlock[];
  /** With their `<!--` and `-->`. */
  readonly comments: readonly Range[];
}

const FRONTMATTER = /^((?:\s|<!--(?:(?!-->)[^])*-->)*---)([^]*?[\r\n])[ \t]*---/;
const ATTRIBUTES = String.raw`(?:"[^"]*"|'[^']*'|[^"'<>])*`;
const SCRIPT_TYPE = /^(?:module|(?:text|application)\/(?:java|type|ecma)script|ts)$/;
/** Elements whose content is not the component's own markup. In Vue, every top-level one is so. */
const OPAQUE = new Set(["script", "style", "textarea", "svelte:head"]);

export function readMarkup(file: string, text: string): Markup {
  const [isVue, isAstro] = [file.endsWith(".vue"), file.endsWith(".astro")];
  const scripts: ScriptBlock[] = [];
  const comments: Range[] = [];
  let hasInstance = false;
  const token = new RegExp(String.raw`<!--[^]*?(?:-->|$)|<([a-zA-Z][\w:.-]*)(?=[\s/>])(${ATTRIBUTES})>|\{`, "g");

  const [frontmatter, opening = "", code = ""] = (isAstro ? FRONTMATTER.exec(text) : null) ?? [];
  if (frontmatter !== undefined) {
    scripts.push({ start: opening.length, end: opening.length + code.length, language: "ts", separate: false });
    token.lastIndex = frontmatter.length;
  }
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const [whole, name, attributes = ""] = match;
    const start = token.lastIndex;
    if (whole.startsWith("<!--")) comments.push({ start: match.index, end: start });
    else if (name === undefined) token.lastIndex = isVue ? start : afterExpression(text, start);
    else if (!attributes.endsWith("/") && (isVue || OPAQUE.has(name))) {
      const end = isVue && name === "template" ? endOfTemplate(text, start) : endOfElement(text, name, start);
      token.lastIndex = end;
      const block = name === "script" ? describeScript(attributes, start - 1 - attributes.length, isAstro) : undefined;
      if (!block) continue;
      // Svelte has one script for the module and one for the instance. Any other is an element of the page.
      const isInstance = !isVue && !/\bmodule\b/.test(attributes);
      scripts.push({ ...block, start, end, separate: isAstro || (isInstance && hasInstance) });
      hasInstance ||= isInstance;
    }
  }
  return { scripts, comments };
}

/** Undefined for a block of data, such as JSON. */
function describeScript(
  text: string,
  offset: number,
  isAstro: boolean,
): Pick<ScriptBlock, "language" | "generics"> | undefined {
  const attributes = new Map(
    [...text.matchAll(/(?<=^|[\s"'])([^\s="']+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))/g)].map((match) => {
      const [whole, name, double, single, bare] = match;
      const value = double ?? single ?? bare ?? "";
      const end = offset + match.index + whole.length - (bare === undefined ? 1 : 0);
      return [name, { value, start: end - value.length, end, isQuoted: bare === undefined }] as const;
    }),
  );
  const type = attributes.get("type")?.value ?? "module";
  if (!SCRIPT_TYPE.test(type)) return undefined;
  const written = attributes.get("lang")?.value ?? (isAstro || /typescript|^ts$/.test(type) ? "ts" : "js");
  const generics = attributes.get("generic") ?? attributes.get("generics");
  return {
    language: written.toLowerCase().replace("typescript", "ts").replace("javascript", "js"),
    ...(generics?.isQuoted && generics.value.trim() !== "" && { generics }),
  };
}

function endOfElement(text: string, name: string, from: number): number {
  const end = text.indexOf(`</${name}`, from);
  return end < 0 ? text.length : end;
}

/** Templates nest. One that is never closed hides nothing after it. */
function endOfTemplate(text: string, from: number): number {
  const tag = new RegExp(
    String.raw`<!--[^]*?(?:-->|$)|\{\{(?:(?!\{\{)[^])*?\}\}|<(/?)([\w:.-]+)(?=[\s/>])(${ATTRIBUTES})>`,
    "g",
  );
  tag.lastIndex = from;
  let depth = 1;
  for (let match = tag.exec(text); match; match = tag.exec(text)) {
    if (match[2] === "template" && !match[3]?.endsWith("/")) depth += match[1] ? -1 : 1;
    if (depth === 0) return match.index;
  }
  const closing = text.indexOf("\n</template", from);
  return closing < 0 ? from : closing;
}

/** The end of the `{ … }` that opens before `from`, in which a `<script>` may be only a string. */
function afterExpression(text: string, from: number): number {
  const token = /`(?:\\.|[^`\\])*`|"[^"\n]*"|'[^'\n]*'|[{}]|(?:^|&&|[(?:])[ \t]*<script\b/gm;
  token.lastIndex = from;
  let depth = 1;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[0].endsWith("<script")) return match.index;
    depth += match[0] === "{" ? 1 : match[0] === "}" ? -1 : 0;
    if (depth === 0) return token.lastIndex;
  }
  return text.length;
}

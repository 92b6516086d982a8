/** The members of a site as text that can be laid out anew, with their comments. */
import { ts } from "ts-morph";
import { declaredNameOf, isJavaScript } from "../../analysis/syntax.js";
import { count, someOf } from "../../model/text.js";
import { descendantsOf, where, type OpenSite } from "../plan/sites.js";
import { lineBefore } from "./code-style.js";
import { applyEdits, type Edit } from "./edits.js";

/** Lines end in `\n`, and are indented as if the member began at the margin. */
export interface MemberText {
  /** Equal for the same member of another site. */
  readonly key: string;
  readonly above: readonly string[];
  /** Without its separator. */
  readonly text: string;
  readonly beside: readonly string[];
  readonly below: readonly string[];
}

export function membersOfSite({ node, opened: { source } }: OpenSite, edits: readonly Edit[] = []): MemberText[] {
  if (!ts.isTypeLiteralNode(node)) return [];
  const { text } = source;
  const inComment = isJavaScript(source);
  const dedent = (piece: string, start: number): string => {
    const bare = (line: string): string => (inComment ? line.replace(/^\s*(?:\/\*)?\*(?!\/) ?/, "") : line);
    const margin = /^[ \t]*/.exec(bare(lineBefore(text, start)))?.[0] ?? "";
    const [first = "", ...rest] = piece.split(/\r\n|\r|\n/);
    return [first, ...rest.map(bare).map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line))].join(
      "\n",
    );
  };
  const comments = (ranges: readonly ts.CommentRange[] = []): string[] =>
    ranges.map(({ pos, end }) => dedent(text.slice(pos, end), pos));
  const sameLine = (at: number): string[] => comments(ts.getTrailingCommentRanges(text, at));
  const laterLines = (at: number): string[] => comments(ts.getLeadingCommentRanges(text, at));
  const startsLine = (member: ts.Node): boolean => /[\r\n]/.test(text.slice(member.pos, member.getStart()));

  const seen = new Map<string, number>();
  return node.members.map((member, i): MemberText => {
    const next = node.members[i + 1];
    const name = declaredNameOf(member) ?? member.name?.getText() ?? String(member.kind);
    seen.set(name, (seen.get(name) ?? 0) + 1);
    const start = member.getStart();
    return {
      key: `${name} ${seen.get(name) ?? 0}`,
      above: [...(i === 0 || !startsLine(member) ? sameLine(member.pos) : []), ...laterLines(member.pos)],
      text: dedent(keepingTemplates(member, edits), start).replace(/\s*[;,]$/, ""),
      beside: !next || startsLine(next) ? sameLine(member.end) : [],
      below: next ? [] : laterLines(member.end),
    };
  });
}

/** A line break in a template literal type is part of the type, so it must not be taken for layout. */
function keepingTemplates(member: ts.Node, edits: readonly Edit[]): string {
  const escapes = descendantsOf(member)
    .filter(ts.isTemplateLiteralToken)
    .map((token) => ({ start: token.getStart(), end: token.end, text: token.getText().replace(/\r\n|\r|\n/g, "\\n") }));
  return applyEdits(member.getSourceFile().text, [...edits, ...escapes], member.getStart(), member.end);
}

/** Gives each member that has no comment the first that another site has for it. */
export function withCommentsOf(members: readonly MemberText[], sites: readonly OpenSite[]): MemberText[] {
  const others = sites.flatMap((site) => membersOfSite(site));
  const isCommented = ({ above, beside }: MemberText): boolean => above.length + beside.length > 0;
  return members.map((member) => {
    const donor = [member, ...others].find((other) => other.key === member.key && isCommented(other)) ?? member;
    return { ...member, above: donor.above, beside: donor.beside };
  });
}

/** The words of every comment in a site, at any depth. */
export function commentsIn({ node, opened: { source } }: OpenSite): string[] {
  const { text } = source;
  const ranges = descendantsOf(node)
    .slice(1)
    .flatMap(({ pos, end }) => [pos, end])
    .flatMap((at) => [
      ...(ts.getTrailingCommentRanges(text, at) ?? []),
      ...(ts.getLeadingCommentRanges(text, at) ?? []),
    ]);
  return [...new Set(ranges.map(({ pos, end }) => wordsOf(text.slice(pos, end))))];
}

/** A note on the sites whose comments the declaration does not have. */
export function lostComments(sites: readonly OpenSite[], declaration: string): string[] {
  const kept = wordsOf(declaration);
  const losers = sites.filter((site) => commentsIn(site).some((comment) => !kept.includes(comment)));
  if (losers.length === 0) return [];
  return [`${count(losers.length, "site")} had comments that the type does not: ${someOf(losers.map(where), 5)}.`];
}

function wordsOf(text: string): string {
  return text.replace(/[\s/*]+/g, " ").trim();
}

/** The optional members that spell out `| undefined`, which counts under `exactOptionalPropertyTypes`. */
export function explicitlyUndefined({ node }: OpenSite): string[] {
  const spells = (type: ts.TypeNode | undefined): boolean =>
    type !== undefined && ts.isUnionTypeNode(type) && type.types.some((arm) => arm.getText() === "undefined");
  return descendantsOf(node)
    .filter(ts.isPropertySignature)
    .filter((member) => member.questionToken && spells(member.type))
    .map((member) => member.name.getText())
    .sort();
}

/** The members that `stripInternal` leaves out of declaration files. */
export function internalMembers({ node }: OpenSite): string[] {
  return descendantsOf(node)
    .filter(ts.isTypeElement)
    .filter(isMarkedInternal)
    .map((member) => member.name?.getText() ?? "")
    .sort();
}

export function isMarkedInternal(node: ts.Node): boolean {
  return !ts.isSourceFile(node) && node.getSourceFile().text.slice(node.pos, node.getStart()).includes("@internal");
}

/** Turns the URL of a call, and the pattern of a route, into segments. */
import { HTTP_METHODS, type Method, type Segment } from "../../model/table/contracts.js";
import { stringOf, type Hole, type Text, type Value } from "./values/value.js";

export interface Url {
  readonly path: readonly Segment[];
  /** The host, as it is written. */
  readonly host?: string;
  /** What the URL starts with, if that is not known. */
  readonly base?: Hole;
  /** The holes that may stand for any part of the path, and not just for a base or for one segment. */
  readonly open: readonly Hole[];
}

const UNKNOWN: Segment = { kind: "unknown" };
/** While a text is taken apart, each of its holes is one character of the private use area. */
const FIRST_MARK = 0xe000;
const MARKS = /[\ue000-\uf8ff]/g;
const QUERY = /query|search|params|filter|suffix|^qs?$|^qp$|Qs$/i;
const PATH = /path|endpoint|route|resource/i;

/** `ANY` for a value that is not the name of a method. */
export function methodsOf(values: readonly Value[]): Method[] {
  return [...new Set(values.map((value) => methodNamed(stringOf([value]) ?? "")))];
}

/** Of a name such as `GET`, `get` or `del`. */
export function methodNamed(name: string): Method {
  const upper = name.toUpperCase().replace(/^DEL$/, "DELETE");
  return HTTP_METHODS.find((method) => method === upper) ?? "ANY";
}

function mark(text: Text, holes: Hole[]): string {
  return text
    .map((part) =>
      typeof part === "string" ? part.replace(MARKS, "_") : String.fromCharCode(FIRST_MARK + holes.push(part) - 1),
    )
    .join("");
}

export function parseUrl(text: Text): Url {
  const holes: Hole[] = [];
  const holeAt = (marked: string, index: number): Hole | undefined => holes[marked.charCodeAt(index) - FIRST_MARK];
  let rest = mark(text, holes);
  const open: Hole[] = [];
  let base = holeAt(rest, 0);
  // A default shows what a base looks like: `process.env.API ?? "http://localhost:3000/api"`.
  for (let first = base; first; first = first.fallback && holeAt(rest, 0)) {
    rest = mark(first.fallback ?? [], holes) + rest.slice(1);
    if (/^(?:$|[?#])/.test(rest) || PATH.test(first.label) || isQuery(holeAt(rest, 0))) open.push(first);
  }
  const origin =
    /^(?:(?:https?|wss?)?:)\/\/([^/?#]*)/.exec(rest) ?? (base?.label === "protocol" ? /^\/\/([^/]*)/.exec(rest) : null);
  // In `http://localhost:${port}${path}`, the second hole starts the path.
  const authority = origin?.[1]?.replace(/(?<=[\ue000-\uf8ff]|:\d+|\.[a-z]+|localhost)[\ue000-\uf8ff].*/, "") ?? "";
  if (origin) rest = rest.slice(origin[0].length - (origin[1]?.length ?? 0) + authority.length);
  const host = /^[^\ue000-\uf8ff]/.test(authority) ? authority.replace(MARKS, "*") : undefined;
  base ??= holeAt(authority, 0);
  if (base && /\blocation\.(?:origin|host|protocol)$/.test(base.value.name)) base = undefined;

  rest = rest.replace(/[?#&][^]*/, "");
  while (!/\/.$/.test(rest) && isQuery(holeAt(rest, rest.length - 1))) rest = rest.slice(0, -1);
  const path = rest.split("/").flatMap((piece, i): Segment[] => {
    const inside = (piece.match(MARKS) ?? []).flatMap((char) => holeAt(char, 0) ?? []);
    const [hole] = inside;
    if (!hole)
      return piece === "" || piece === "."
        ? []
        : [piece.startsWith(":") ? { kind: "parameter", name: piece.slice(1) } : { kind: "text", text: piece }];
    const [, start = "", tail] = /^([\w-]*[a-z\d])?([\ue000-\uf8ff]+)$/i.exec(piece) ?? [];
    // Without a slash before it, a hole may hold slashes of its own.
    if (i === 0 || (tail !== undefined && (start.length > 1 || inside.length > 1))) {
      open.push(...inside);
      return [
        ...(start === ""
          ? i === 0
            ? []
            : [{ kind: "parameter" as const, name: hole.label }]
          : [{ kind: "text" as const, text: start }]),
        UNKNOWN,
      ];
    }
    if (PATH.test(hole.label) || /^(?:url|uri)$/.test(hole.label)) open.push(hole);
    return [{ kind: "parameter", name: hole.label }];
  });
  return { path: base ? [UNKNOWN, ...path.slice(Number(path[0] === UNKNOWN))] : path, host, base, open };
}

function isQuery(hole: Hole | undefined): boolean {
  const start = hole?.fallback?.find((part) => part !== "");
  return (
    hole !== undefined &&
    !PATH.test(hole.label) &&
    (QUERY.test(hole.label) || (typeof start === "string" && start.startsWith("?")))
  );
}

/** In the syntax that Express, Fastify, Hono and NestJS share, with what each of them adds. */
export function parsePattern(text: Text): Segment[] {
  const pattern = mark(text, [])
    .replace(/\{\/(:\w+)\}/g, "/$1?")
    .replace(/\/\{(\w+)\}/g, "/:$1")
    .replace(/\{\/?\*\w*\}|\(\.\*\)|:\w*\{\.[+*]\}/g, "/*")
    .replace(/(:\w+)(?:\([^)]*\)|\{[^}]*\}+)/g, "$1");
  return pattern.split("/").flatMap((piece): Segment[] => {
    if (piece === "" || piece === ":") return [];
    if (piece.match(MARKS)) return [UNKNOWN];
    if (/^\*|^:\w+[*+]?$/.test(piece) && /[*+]/.test(piece)) return [{ kind: "rest" }];
    const name = /(?:^|[.@-]):(\w+)/.exec(piece)?.[1];
    if (name === undefined) return [{ kind: "text", text: piece.replace("::", ":") }];
    return [{ kind: "parameter", name, ...(piece.endsWith("?") && { optional: true }) }];
  });
}

/** The folders of a file route: `(group)`, `[id]`, `[[optional]]`, `[...rest]`. */
export function parseFolders(folders: string): Segment[] {
  return folders.split("/").flatMap((folder): Segment[] => {
    if (/^(?:$|\(.*\)$|@)/.test(folder)) return [];
    if (folder.includes("[...")) return [{ kind: "rest" }];
    const name = /\[(\w[\w-]*)/.exec(folder)?.[1];
    if (name === undefined) return [{ kind: "text", text: folder }];
    return [{ kind: "parameter", name, ...(folder.startsWith("[[") && { optional: true }) }];
  });
}

/**
 * What a package serves and what it calls.
 *
 * Every type here is a JSON type: it describes a value as it travels, and holds no named type. Whoever reads the code
 * opens the names and applies the serializer, so two packages compare with no look-up, be they source, a snapshot or an
 * assembly. A JSON type is one of these nodes in its package's `types`:
 *
 * - `string`, `number`, `boolean`, `null`, a literal, an array, a tuple or a union;
 * - an object, in which a member that may be absent is `optional`, a dictionary is an `index` member, and a `spread`
 *   member says that there may be others. Its type is `unknown` if the object is only declared, and not seen being built;
 * - `undefined` for no body at all, and `never` for the elements of an empty array;
 * - `unknown` where a reader accepts anything, `unresolved` for what is not known, and `cut` below `JSON_DEPTH`.
 */
import type { Position, Span } from "../order.js";
import type { TypeRef } from "../types/types.js";

/** Objects are opened this many levels deep, which also ends a recursive type. */
export const JSON_DEPTH = 6;

export const HTTP_METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"] as const;

/** `ANY` is a route for every HTTP method, or a call whose method is not known. The path of `IPC` is a channel. */
export type Method = (typeof HTTP_METHODS)[number] | "ANY" | "IPC";

/** A part of a path, between two slashes. */
export type Segment =
  | { readonly kind: "text"; readonly text: string }
  /** One segment of any text: a route's `:id`, or a call's `${id}`. */
  | { readonly kind: "parameter"; readonly name: string; readonly optional?: true }
  /** Of a route: all the segments that are left, if any. */
  | { readonly kind: "rest" }
  /** Any number of segments that could not be read, such as a base URL from the environment. */
  | { readonly kind: "unknown" };

/** A JSON type, at the place where a value is sent or a type is claimed. */
export interface Payload extends Position {
  readonly type: TypeRef;
  /** What its author calls it, as in `Order[]`. */
  readonly name?: string;
  /** In an assembly, the CLR type that `type` was made from. */
  readonly declared?: TypeRef;
}

export interface Route extends Position {
  /** For people, as in `Express`. */
  readonly framework: string;
  /** The handler's name, where it has one. In an assembly, whose positions have line 0, this locates it. */
  readonly owner?: string;
  readonly method: Method;
  /** Below its router, or with none the whole path. */
  readonly path: readonly Segment[];
  readonly router?: string;
  /** Every success reply. One that could not be read is `unresolved`. */
  readonly replies: readonly Payload[];
  /** The members that its error replies have. A client may declare one type for both. */
  readonly errorMembers?: readonly string[];
  /** What the handler takes the request's body to be. */
  readonly body?: Payload;
  /** The server matches the members of a body whatever their case. */
  readonly ignoresCase?: true;
}

/** Puts the routes of one router below another. A router's name is the same in every package that refers to it. */
export interface Mount extends Position {
  readonly router: string;
  /** None for the root of a server. */
  readonly parent?: string;
  readonly prefix: readonly Segment[];
  /** It holds only if the router has no other mount: an app is a root until it is mounted on another. */
  readonly implied?: true;
  /** It is no mount, and says that something changes every reply of the router on its way out. */
  readonly reshapes?: true;
}

/** A request that a client makes. */
export interface ClientCall extends Span {
  readonly method: Method;
  /** With `ANY`: the methods that it chooses between, where those are known. */
  readonly oneOf?: readonly Method[];
  readonly path: readonly Segment[];
  /** The host that its URL names. */
  readonly host?: string;
  /** Names the unknown value that its URL starts with. Calls with one base go to one server. */
  readonly base?: string;
  /** A preload script of Electron offers this call to pages, as `window.<name>`. */
  readonly exposed?: { readonly name: string; readonly sameArguments: boolean };
  /** It calls a function on `window`, whose name is its path. It is a request only if a call is `exposed` so. */
  readonly bridged?: true;
  /** What the caller takes the reply to be. */
  readonly claim?: Payload;
  /** The body that it sends. */
  readonly body?: Payload;
}

export interface Contracts {
  readonly routes?: readonly Route[];
  readonly mounts?: readonly Mount[];
  readonly calls?: readonly ClientCall[];
}

/** The contracts of several files as one. A list that would be empty is left out. */
export function joinContracts(parts: readonly Contracts[]): Contracts {
  const routes = parts.flatMap((part) => part.routes ?? []);
  const mounts = parts.flatMap((part) => part.mounts ?? []);
  const calls = parts.flatMap((part) => part.calls ?? []);
  return {
    ...(routes.length > 0 && { routes }),
    ...(mounts.length > 0 && { mounts }),
    ...(calls.length > 0 && { calls }),
  };
}

export function rootsOfContracts({ routes = [], calls = [] }: Contracts): TypeRef[] {
  return [
    ...routes.flatMap(({ replies, body }) => [...replies, body]),
    ...calls.flatMap(({ claim, body }) => [claim, body]),
  ].flatMap((payload) => (payload ? [payload.type, payload.declared ?? payload.type] : []));
}

/** The same contracts with every position passed through `place`. */
export function moveContracts(
  { routes, mounts, calls }: Contracts,
  place: <T extends Position>(item: T) => T,
): Contracts {
  return joinContracts([
    {
      routes: routes?.map((route) => ({
        ...place(route),
        replies: route.replies.map(place),
        ...(route.body && { body: place(route.body) }),
      })),
      mounts: mounts?.map(place),
      calls: calls?.map((call) => ({
        ...place(call),
        ...(call.claim && { claim: place(call.claim) }),
        ...(call.body && { body: place(call.body) }),
      })),
    },
  ]);
}

/** `/users/:id`, with `*` for the rest and `…` for what could not be read. */
export function printPath(path: readonly Segment[]): string {
  const texts = path.map((segment) => {
    if (segment.kind === "text") return segment.text;
    if (segment.kind === "parameter") return `:${segment.name}${segment.optional ? "?" : ""}`;
    return segment.kind === "rest" ? "*" : "…";
  });
  return (path[0]?.kind === "unknown" ? "" : "/") + texts.join("/");
}

/** `GET /users/:id`, or `IPC settings:load`. */
export function printEndpoint({ method, path }: Pick<Route, "method" | "path">): string {
  return `${method} ${method === "IPC" ? printPath(path).replace(/^\//, "") : printPath(path)}`;
}

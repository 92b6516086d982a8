/** The types that System.Text.Json has converters for, by their full names. */
import type { Primitive } from "../types/types.js";

const inNamespace = (namespace: string, names: string, suffix = ""): string[] =>
  names.split(" ").map((name) => `${namespace}.${name}${suffix}`);

const NUMBERS = inNamespace(
  "System",
  "Byte SByte Int16 UInt16 Int32 UInt32 Int64 UInt64 Int128 UInt128 Half Single Double Decimal",
);
const VALUE_STRINGS = inNamespace("System", "Char Guid DateTime DateTimeOffset DateOnly TimeOnly TimeSpan");
const REFERENCE_STRINGS = inNamespace("System", "String Uri Version");

export const SCALARS = new Map<string, Primitive>([
  ["System.Boolean", "boolean"],
  ...NUMBERS.map((name) => [name, "number"] as const),
  ...[...VALUE_STRINGS, ...REFERENCE_STRINGS].map((name) => [name, "string"] as const),
]);

export const VALUE_TYPES = new Set(["System.Boolean", ...NUMBERS, ...VALUE_STRINGS]);

/** Their one argument, or null. */
export const OPTIONS = new Set([
  "System.Nullable`1",
  ...inNamespace("Microsoft.FSharp.Core", "FSharpOption FSharpValueOption", "`1"),
]);

/** Like arrays, they hold bytes as Base64. */
export const BUFFERS = new Set(inNamespace("System", "Memory ReadOnlyMemory", "`1"));

export const LISTS = new Set(
  [
    ...inNamespace(
      "System.Collections.Generic",
      "List IList IReadOnlyList ICollection IReadOnlyCollection IEnumerable",
    ),
    ...inNamespace(
      "System.Collections.Generic",
      "IAsyncEnumerable HashSet SortedSet ISet IReadOnlySet LinkedList Queue Stack",
    ),
    ...inNamespace("System.Collections.ObjectModel", "Collection ReadOnlyCollection ObservableCollection"),
    ...inNamespace("System.Collections.Concurrent", "ConcurrentBag ConcurrentQueue ConcurrentStack"),
    ...inNamespace("System.Collections.Immutable", "ImmutableArray ImmutableList IImmutableList ImmutableHashSet"),
    ...inNamespace("System.Collections.Immutable", "IImmutableSet ImmutableSortedSet"),
    ...inNamespace("System.Linq", "IQueryable IOrderedQueryable IOrderedEnumerable"),
    ...inNamespace("Microsoft.FSharp.Collections", "FSharpList FSharpSet"),
    "Microsoft.EntityFrameworkCore.DbSet",
  ].map((name) => `${name}\`1`),
);

export const DICTIONARIES = new Set(
  [
    ...inNamespace(
      "System.Collections.Generic",
      "Dictionary IDictionary IReadOnlyDictionary SortedDictionary SortedList OrderedDictionary",
    ),
    ...inNamespace(
      "System.Collections.Immutable",
      "ImmutableDictionary IImmutableDictionary ImmutableSortedDictionary",
    ),
    "System.Collections.ObjectModel.ReadOnlyDictionary",
    "System.Collections.Concurrent.ConcurrentDictionary",
    "System.Collections.Frozen.FrozenDictionary",
    "Microsoft.FSharp.Collections.FSharpMap",
  ].map((name) => `${name}\`2`),
);

/** Whatever implements it is a collection, though of what is not known. */
export const UNTYPED_COLLECTION = "System.Collections.IEnumerable";

/** Objects with one property for each type argument. */
export const RECORDS = new Map<string, readonly string[]>([
  ["System.Collections.Generic.KeyValuePair`2", ["Key", "Value"]],
  ...[1, 2, 3, 4, 5, 6, 7].map(
    (arity) => [`System.Tuple\`${arity}`, Array.from({ length: arity }, (_, i) => `Item${i + 1}`)] as const,
  ),
]);

/** They take any JSON. */
export const ANY_JSON = new Set(["System.Object", "System.Text.Json.JsonElement", "System.Text.Json.Nodes.JsonNode"]);

export function isCollection(name: string): boolean {
  return LISTS.has(name) || DICTIONARIES.has(name) || name === UNTYPED_COLLECTION;
}

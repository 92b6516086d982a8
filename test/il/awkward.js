import { onePackage } from "../support/project.js";

/** Names that ILAsm can spell, however oddly. */
export const SPELLABLE = [
  ...["a'b", 'a"b', "a\\", "a\\n", "a\nb", "\u001b[31m", "a\u007f7", "{x}", "{0}", "a.b", "a/b", "a b", "a,b[]+&*"],
  ...["</script>", "// x", "/* x", "é名😀", "value", "class", "ldc.i4", "ab", "AB", "constructor", ".ctor", "get_ab"],
];
export const UNSPELLABLE = ["", "\0", "\\u0000", "\u202e", "\u0085", "\ud800"];

export const numbered = (count) => Array.from({ length: count }, (_, i) => `m${i}`);
const literal = (names) => `({ ${names.map((name) => `${JSON.stringify(name)}: 1`).join(", ")} });`;

/** A package of shapes that differ in ways the CLR has no word for, and of names and sizes that break assemblers. */
export function awkwardPackage() {
  return onePackage(
    {
      "names.ts": [SPELLABLE, UNSPELLABLE].map(literal).join("\n"),
      "sizes.ts": [0, 5, 6, 7, 64, 65, 300, 513].map((count) => literal(numbered(count))).join("\n"),
      "seeds.ts": `
        ({ prms: "", spv: "" });
        ({ Tag: "", Text: "" });
        ({ Option: "", Value: "", DefaultValue: "" });
        ({ m_s: "abc", m_l: 2, nothing: null });`,
      "one.ts": "export interface User { a: 1 }",
      "two.ts": "export interface User { a: 1 }",
      "types.ts": `
        import type { User } from "./one";
        import type { User as Other } from "./two";
        import type { Gone } from "not-installed";
        declare const s: unique symbol;
        class C {}
        export type All<T, U> = [
          { a: string }, { a?: string }, { readonly a: string }, { readonly a?: string }, { a: string | undefined },
          { a: string[] }, { a: readonly string[] }, { a: string[][] }, { a: [string] }, { a: readonly [string] },
          { a: [string?] }, { a: [] }, { a: "x" }, { a: "X" }, { a: "x y" }, { a: "1" }, { a: 1 }, { a: -1 }, { a: 1n },
          { a: 1.5 }, { a: true }, { a: "true" }, { a: any }, { a: unknown }, { a: object }, { a: {} }, { a: never },
          { a: User }, { a: Other }, { a: User[] }, { a: C }, { a: typeof C }, { a: Date }, { a: Map<string, User> },
          { a: User & Other }, { a: User | Other }, { a: () => void }, { a: () => string }, { a: keyof T },
          { a: Gone }, { a: Gone }, { a: { a: Gone } }, { a: { a: number } }, { a: { a: number }[] },
          { a: T; b: T }, { a: T; b: U }, { a: T; b: () => T }, { a: T; b: () => U },
          { [key: string]: number }, { "[string]": number }, { (): void }, { "()": () => void }, { [s]: 1 }, { "[s]": 1 },
        ];`,
      "doubling.ts": `
        const twice = <T>(x: T) => ({ l: x, r: x });
        export const deep = { v: ${"twice(".repeat(30)}1${")".repeat(30)} };`,
    },
    { name: "@acme/awkward", version: "1.70000.3-beta.1" },
  );
}

import { describe, expect, it } from "vitest";
import { judgeJson, printMemberPath } from "../../../dist/compare/contracts/judge-json.js";
import { addType } from "../../../dist/model/types/type-builder.js";

/** `"a|b"` is a union, `[x]` an array, `"?"` unresolved; a key may be `name?`, `[string]` or `...`. */
function build(types, sketch) {
  const add = (node) => addType(types, node);
  if (sketch instanceof Set) return add({ kind: "union", types: [...sketch].map((arm) => build(types, arm)) });
  if (Array.isArray(sketch)) return add({ kind: "array", element: build(types, sketch[0]), readonly: false });
  if (typeof sketch === "object") {
    const members = Object.entries(sketch).map(([key, value]) => ({
      name: key.replace(/\?$/, ""),
      type: build(types, value),
      optional: key.endsWith("?"),
      readonly: false,
      kind: { "[string]": "index", "...": "spread" }[key],
    }));
    return add({ kind: "object", members });
  }
  if (sketch.includes("|")) return build(types, new Set(sketch.split("|")));
  if (sketch === "?") return add({ kind: "unresolved", text: "" });
  return add(
    /^("|\d|true|false)/.test(sketch) ? { kind: "literal", text: sketch } : { kind: "primitive", name: sketch },
  );
}

function judge(replies, claim, options) {
  const side = (sketches, types = {}) => ({ refs: sketches.map((sketch) => build(types, sketch)), types });
  const { verdict, differences } = judgeJson(side(replies), side([claim]), options);
  return [verdict, ...differences.map(({ kind, path }) => `${kind} ${printMemberPath(path)}`.trim())].join(", ");
}

const either = (...arms) => new Set(arms);

describe("judging JSON types", () => {
  it.each([
    ["an extra member", [{ a: "string", b: "number" }], { a: "string" }, "fits"],
    ["a narrower claim", [{ a: "string|null", "b?": "boolean" }], { a: '"x"|"y"', b: "true" }, "fits"],
    ["a member that only one reply has", [{ a: "string" }, { b: "string" }], { a: "string", b: "string" }, "fits"],
    ["an optional member that is absent or null", [{ a: "null" }], { "a?": "string", "b?": "string" }, "fits"],
    ["an empty array", [["never"]], [{ id: "string" }], "fits"],
    ["a reader that takes anything", [{ a: "?" }], { a: "unknown" }, "fits"],
    [
      "one arm of the claim",
      [{ ok: "true", n: "1" }],
      either({ ok: "true", n: "number" }, { error: "string" }),
      "fits",
    ],
    [
      "a missing member",
      [{ items: [{ key: "string" }] }],
      { items: [{ id: "string" }] },
      "mismatch, missing items[].id",
    ],
    ["an envelope", [{ data: ["string"] }], ["string"], "mismatch, type"],
    ["types that share only null", [{ a: "number|null" }], { a: "string|null" }, "mismatch, type a"],
    ["literals that differ", [{ a: '"x"' }], { a: '"y"|"z"' }, "mismatch, type a"],
    ["no body", ["undefined"], { a: "string" }, "mismatch, type"],
    ["a dictionary's values", [{ a: "string" }], { "[string]": "number" }, "mismatch, type []"],
    [
      "a conflict beside an unknown member",
      [{ a: "?", b: "number" }],
      { a: "string", b: "string" },
      "mismatch, type b",
    ],
    ["a conflict in an open object", [{ "...": "?", b: "number" }], { a: "string", b: "string" }, "mismatch, type b"],
    ["the closest arm", [{ a: "1", b: "1" }], either({ a: "number", c: "1" }, { e: "string" }), "mismatch, missing c"],
    ["an unknown member", [{ a: "?" }], { a: "string" }, "not-judged"],
    ["a member that a spread may send", [{ "...": "?" }], { a: "string" }, "not-judged"],
    ["a reply that could not be read", [{ b: "string" }, "?"], { a: "string" }, "not-judged"],
    ["no reply", [], { a: "string" }, "not-judged"],
  ])("%s", (_, replies, claim, expected) => {
    expect(judge(replies, claim)).toBe(expected);
  });

  it("matches names whatever their case only where the reader does", () => {
    expect(judge([{ ID: "number" }], { id: "number" })).toBe("mismatch, missing id");
    expect(judge([{ ID: "number" }], { id: "number" }, { ignoresCase: true })).toBe("fits");
  });

  it("reports the difference of a recursive type once", () => {
    const tree = (name, depth) => ({ [name]: "string", children: [depth === 0 ? "unknown" : tree(name, depth - 1)] });
    expect(judge([tree("title", 3)], tree("name", 3))).toBe("mismatch, missing name");
  });
});

/**
 * Generated APIs are changed in one place, and generated consumers are compiled against both versions. The consumers
 * are written from the model of the old API, with nothing of the product's.
 */
import fc from "fast-check";
import { expect, test } from "vitest";
import { diff } from "../../dist/index.js";
import { fast, monorepo } from "../support/project.js";
import { errorsOf, falseProofs } from "./compiler.js";

const RUNS = Number(process.env.RELEASE_RUNS ?? 100);

const LEAVES = {
  string: ['"s"'],
  number: ["7"],
  boolean: ["true", "false"],
  '"a"': ['"a"'],
  null: ["null"],
  Date: ["new Date()"],
  unknown: ["7", "null"],
  any: ["7", '"s"'],
};
const leaf = fc.constantFrom(...Object.keys(LEAVES)).map((text) => ({ kind: "leaf", text }));
const { type } = fc.letrec((tie) => {
  const slot = fc.record({ optional: fc.boolean(), readonly: fc.boolean(), type: tie("type") });
  const of = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields });
  return {
    type: fc.oneof(
      { maxDepth: 3, depthSize: "xlarge" },
      leaf,
      of("object", {
        slots: fc.array(slot, { minLength: 1, maxLength: 3 }),
        style: fc.constantFrom("inline", "interface", "alias", "generic"),
      }),
      of("function", { slots: fc.array(slot, { maxLength: 2 }), type: tie("type") }),
      of("array", { readonly: fc.boolean(), type: tie("type") }),
      of("promise", { type: tie("type") }),
      of("union", { other: fc.constantFrom("null", "number", '"b"'), type: tie("type") }),
    ),
  };
});

/** Each gives the changed node, or nothing where it does not apply. */
const EDITS = [
  (_, other) => other,
  (node) => ({ kind: "union", other: "null", type: node }),
  (node) => node.kind === "union" && node.type,
  (node) => node.kind === "array" && { ...node, readonly: !node.readonly },
  (node) => node.kind === "object" && { ...node, style: node.style === "inline" ? "interface" : "inline" },
  (node) => node.slots?.length > 0 && { ...node, slots: node.slots.slice(0, -1) },
  (node, other) => node.slots && { ...node, slots: [...node.slots, { optional: false, type: other }] },
  (node, other) => node.slots && { ...node, slots: [...node.slots, { optional: true, type: other }] },
  ...["optional", "readonly"].map(
    (flag) => (node) =>
      node.slots?.length > 0 && {
        ...node,
        slots: node.slots.with(-1, { ...node.slots.at(-1), [flag]: !node.slots.at(-1)[flag] }),
      },
  ),
];

/** Every type that differs from `node` by one edit. */
function edited(node, other) {
  return [
    ...EDITS.flatMap((edit) => edit(node, other) || []),
    ...(node.type ? edited(node.type, other).map((inner) => ({ ...node, type: inner })) : []),
    ...(node.slots ?? []).flatMap((slot, i) =>
      edited(slot.type, other).map((inner) => ({ ...node, slots: node.slots.with(i, { ...slot, type: inner }) })),
    ),
  ];
}

const isOptional = (slots, i) => slots.slice(i).every(({ optional }) => optional);

/** With `declarations`, named types are declared there under their path. Without, everything is spelled out. */
function spell(node, declarations, name = "T") {
  const inner = (part, suffix) => spell(part, declarations, name + suffix);
  switch (node.kind) {
    case "leaf":
      return node.text;
    case "array":
      return `(${node.readonly ? "readonly " : ""}(${inner(node.type, "e")})[])`;
    case "promise":
      return `Promise<${inner(node.type, "p")}>`;
    case "union":
      return `(${inner(node.type, "")} | ${node.other})`;
    case "function":
      return `((${node.slots.map((slot, i) => `p${i}${isOptional(node.slots, i) ? "?" : ""}: ${inner(slot.type, `a${i}`)}`).join(", ")}) => ${inner(node.type, "r")})`;
  }
  const types = node.slots.map((slot, i) => inner(slot.type, `m${i}`));
  const body = (texts) =>
    `{ ${node.slots.map((slot, i) => `${slot.readonly ? "readonly " : ""}m${i}${slot.optional ? "?" : ""}: ${texts[i]}`).join("; ")} }`;
  if (!declarations || node.style === "inline" || types.length === 0) return body(types);
  const isGeneric = node.style === "generic";
  declarations.push(
    node.style === "alias"
      ? `type ${name} = ${body(types)};`
      : `interface ${name}${isGeneric ? `<A> ${body(types.with(0, "A"))}` : ` ${body(types)}`}`,
  );
  return isGeneric ? `${name}<${types[0]}>` : name;
}

const at = (list, i) => list[Math.min(i, list.length - 1)];
const several = (lists, make) =>
  Array.from({ length: Math.max(1, ...lists.map((list) => list.length)) }, (_, i) =>
    make(lists.map((list) => at(list, i))),
  );

/** Values that a consumer may give. A callback uses all that it is given. */
function values(node) {
  switch (node.kind) {
    case "leaf":
      return LEAVES[node.text];
    case "array":
      return [
        ...values(node.type).map((value) => `[${value}]`),
        ...(node.readonly ? ["([] as readonly never[])"] : []),
      ];
    case "promise":
      return values(node.type).map((value) => `(async () => (${value}))()`);
    case "union":
      return [...values(node.type), node.other === "number" ? "7" : node.other];
    case "function": {
      const names = node.slots.map((_, i) => `p${i}`);
      const body = node.slots.flatMap((slot, i) =>
        isOptional(node.slots, i)
          ? `if (p${i} !== undefined) { ${uses(slot.type, `p${i}`).join(" ")} }`
          : uses(slot.type, `p${i}`),
      );
      return values(node.type).map((value) => `((${names.join(", ")}) => { ${body.join(" ")} return ${value}; })`);
    }
  }
  const literal = (keep) =>
    several(
      node.slots.map((slot) => values(slot.type)),
      (chosen) => `{ ${chosen.flatMap((value, i) => (keep(node.slots[i]) ? `m${i}: ${value}` : [])).join(", ")} }`,
    );
  return [...literal(() => true), literal(({ optional }) => !optional)[0]];
}

let locals = 0;

/** Statements that read and call all of a value. None assigns to it, which only `strict` would judge. */
function uses(node, expression) {
  const local = `v${locals++}`;
  switch (node.kind) {
    case "leaf":
      return [node.text === "any" ? `${expression}?.anything;` : `{ const ${local}: ${node.text} = ${expression}; }`];
    case "array":
      return [
        `for (const ${local} of ${expression}) { ${uses(node.type, local).join(" ")} }`,
        ...(node.readonly ? [] : [`${expression}.pop();`]),
      ];
    case "promise":
      return [`${expression}.then((${local}) => { ${uses(node.type, local).join(" ")} });`];
    case "union": {
      const test =
        node.other === "null"
          ? `${local} !== null`
          : `typeof ${local} !== "${node.other === "number" ? "number" : "string"}"`;
      return [`{ const ${local} = ${expression}; if (${test}) { ${uses(node.type, local).join(" ")} } }`];
    }
    case "function": {
      const lists = several(
        node.slots.map((slot) => values(slot.type)),
        (chosen) => chosen,
      );
      const least = lists[0].filter((_, i) => !isOptional(node.slots, i));
      return [
        ...lists.map((list) => `${expression}(${list.join(", ")});`),
        `{ const ${local} = ${expression}(${least.join(", ")}); ${uses(node.type, local).join(" ")} }`,
      ];
    }
  }
  return node.slots.map(
    (slot, i) =>
      `{ const ${local} = ${expression}.m${i}; ${slot.optional ? `if (${local} !== undefined)` : ""} { ${uses(slot.type, local).join(" ")} } }`,
  );
}

const PLACES = [
  [(text) => `export declare function api(): ${text};`, (node) => uses(node, "api()")],
  [(text) => `export declare function api(a: ${text}): void;`, (node) => values(node).map((value) => `api(${value});`)],
  [
    (text) => `export declare class api { #p: 1; m(a: ${text}): void }`,
    (node) => values(node).map((value) => `new api().m(${value});`),
  ],
  [(text) => `export declare namespace api { const a: ${text}; }`, (node) => uses(node, "api.a")],
];

test(
  "no change that breaks a consumer is called compatible, and every proof holds",
  { timeout: 60_000 + 1_000 * RUNS },
  async () => {
    const cases = fc
      .sample(fc.tuple(type, leaf, fc.nat(), fc.constantFrom(...PLACES)), RUNS)
      .map(([node, other, choice, [declare, consume]]) => {
        const all = edited(node, other);
        const source = (version) => {
          const declarations = [];
          const line = declare(spell(version, declarations));
          return [...declarations, line].join("\n");
        };
        return { old: source(node), new: source(all[choice % all.length]), statements: consume(node) };
      });
    const folders = ["old", "new"].map((side) =>
      monorepo(Object.fromEntries(cases.map((item, i) => [`p${i}`, { "index.ts": item[side] }]))),
    );
    const [before, after] = folders.map((folder) =>
      Object.fromEntries(cases.map((_, i) => [`p${i}`, `${folder}/packages/p${i}`])),
    );
    const consumers = cases.flatMap(({ statements }, i) =>
      statements.map((statement) => ({ i, code: `import { api } from "p${i}";\n${statement}` })),
    );
    const [old, next] = [errorsOf(before, consumers), errorsOf(after, consumers)];
    // The specification lets a change make code unreachable, and what such code holds is of type `never`.
    const isLive = ({ message }) => !/(?:on type|^Type) 'never'/.test(message);
    const broken = new Map(
      consumers
        .filter((_, j) => old[j].length === 0 && next[j].length > 0 && next[j].every(isLive))
        .map(({ i, code }) => [i, code]),
    );

    const { releases } = await diff(...folders, { ...fast, shapes: false });
    const changesOf = (i) => releases.find((release) => release.package === `p${i}`).changes;
    const isRed = (i) => changesOf(i).some(({ verdict }) => verdict === "proven" || verdict === "unproven");
    expect([...broken].filter(([i]) => !isRed(i)).map(([i, code]) => [cases[i].old, cases[i].new, code])).toEqual([]);
    const proofs = releases.flatMap(({ changes }) => changes.flatMap(({ proof }) => proof ?? []));
    expect(falseProofs(before, after, proofs)).toEqual([]);

    // Calling everything a break would pass the above.
    const isShown = (i) => broken.has(i) || changesOf(i).some(({ proof }) => proof);
    const baseless = cases.filter((_, i) => isRed(i) && !isShown(i));
    if (process.env.SHOW)
      console.log(
        broken.size,
        proofs.length,
        cases.filter((_, i) => !isRed(i)).length,
        baseless.map((c) => [c.old, c.new]),
        cases.filter((_, i) => broken.has(i) && !changesOf(i).some(({ proof }) => proof)).map((c) => [c.old, c.new]),
      );
    expect(baseless.slice(RUNS / 50)).toEqual([]);
    expect(Math.min(broken.size, cases.filter((_, i) => !isRed(i)).length)).toBeGreaterThan(RUNS / 5);
  },
);

/** Prints the table of docs/performance.md. Usage: npm run bench -- [--rounds 3] [real] [release] [startup] [monorepo] */
import { appendFileSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { generateMonorepo, installPeers, unpack, unpackAsPublished } from "./inputs.js";
import { node, once, sideBySide, type Case, type Measured } from "./measure.js";

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "3" } },
  allowPositionals: true,
});
const rounds = Number(values.rounds);
const repository = fileURLToPath(new URL("../..", import.meta.url));
const scratch = path.join(tmpdir(), "anoninspect-bench");
const BIN = path.join(repository, "bin/anoninspect.js");

function ours(command: string, target: string, before?: () => void, ...flags: string[]): Case {
  const cache = path.join(scratch, `cache-${command}`);
  return {
    command: node(BIN, command, target, "--include-tests", "--cache-dir", cache, ...flags),
    codes: [0, 1],
    before,
  };
}

function cold(command: string, target: string, ...flags: string[]): Case {
  return ours(
    command,
    target,
    () => rmSync(path.join(scratch, `cache-${command}`), { recursive: true, force: true }),
    ...flags,
  );
}

let edits = 0;
function editing(file: string): () => void {
  return () => appendFileSync(file, `\nexport declare const edit${++edits}: { added${edits}: string; by: number };\n`);
}

const time = ({ seconds }: Measured): string =>
  seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
const memory = ({ mebibytes }: Measured): string => `${Math.round(mebibytes)} MiB`;

function row(name: string, measured: string, against: string, figure: string, target: string, met?: boolean): void {
  console.log(
    `| ${[name, measured, against, figure, target, met === undefined ? "" : met ? "met" : "**missed**"].join(" | ")} |`,
  );
}

function ratio(name: string, measured: Measured, peerName: string, peer: Measured, most: number): void {
  const value = measured.seconds / peer.seconds;
  row(name, time(measured), `${peerName}: ${time(peer)}`, value.toFixed(2), `${most} or less`, value <= most);
}

function real(): void {
  const peers = installPeers(scratch);
  const binOf = (name: string, command: string): string => {
    const { bin } = JSON.parse(readFileSync(path.join(peers, name, "package.json"), "utf8")) as {
      bin: Record<string, string>;
    };
    return path.join(peers, name, bin[command] ?? "");
  };
  for (const [name, version] of [
    ["effect", "3.18.4"],
    ["zod", "4.1.12"],
  ] as const) {
    const folder = unpack(scratch, name, version);
    // Neither package has its dependencies installed, so the compilers report errors.
    const result = sideBySide(
      {
        tsc6: {
          command: node(path.join(repository, "node_modules/typescript/lib/tsc.js"), "-p", folder),
          codes: [0, 1, 2],
        },
        tsc7: { command: [process.execPath, binOf("typescript", "tsc"), "-p", folder], codes: [0, 1, 2] },
        jscpd: {
          command: [process.execPath, binOf("jscpd", "jscpd"), "--silent", path.join(folder, "src")],
          codes: [0],
        },
        list: cold("list", folder),
        check: cold("check", folder),
        warmList: ours("list", folder),
        warmCheck: ours("check", folder),
        edited: ours("check", folder, editing(path.join(folder, "src/index.ts"))),
      },
      rounds,
    );
    const { tsc6, tsc7, list } = result;
    ratio(`${name}: cold \`list\``, list, "`tsc` 6", tsc6, 0.7);
    row(
      `${name}: cold \`list\`, memory`,
      memory(list),
      `\`tsc\` 6: ${memory(tsc6)}`,
      (list.mebibytes / tsc6.mebibytes).toFixed(2),
      "1 or less",
      list.mebibytes <= tsc6.mebibytes,
    );
    ratio(`${name}: cold \`check\``, result.check, "`tsc` 6", tsc6, 0.4);
    if (name === "effect") {
      ratio("effect: `list`, nothing changed", result.warmList, "`tsc` 7", tsc7, 0.25);
      ratio("effect: `check`, nothing changed", result.warmCheck, "`tsc` 7", tsc7, 0.25);
      ratio("effect: `check` after one edit", result.edited, "`tsc` 6", tsc6, 0.25);
    }
    row(`${name}: jscpd, for reference`, time(result.jscpd), "", "", "");
  }
}

function release(): void {
  const sides = ["3.23.7", "3.23.8"].map((version) => unpackAsPublished(scratch, "zod", version));
  const [old = "", next = ""] = sides;
  const tsc = (folder: string): Case => ({
    command: node(
      path.join(repository, "node_modules/typescript/lib/tsc.js"),
      "--ignoreConfig",
      "--noEmit",
      "--strict",
      path.join(folder, "index.d.ts"),
    ),
    codes: [0, 1, 2],
  });
  const flags = [next, "--fail-on", "breaking"];
  once(cold("list", next));
  const result = sideBySide(
    {
      old: tsc(old),
      next: tsc(next),
      cold: cold("diff", old, ...flags),
      warm: ours("diff", old, undefined, ...flags),
      warmList: ours("list", next),
    },
    rounds,
  );
  const both = { ...result.old, seconds: result.old.seconds + result.next.seconds };
  ratio("zod 3.23.7 to 3.23.8: cold `diff`", result.cold, "`tsc` 6 on both sides' declarations", both, 2);
  ratio("zod 3.23.7 to 3.23.8: `diff`, nothing changed", result.warm, "`list`, nothing changed", result.warmList, 2);
}

function startup(): void {
  // Node parses these at every start, which would flatter the ratio.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const bare = (...args: string[]): Case => ({ command: [process.execPath, ...args], codes: [0] });
  const result = sideBySide({ node: bare("-e", ""), help: bare(BIN, "--help"), version: bare(BIN, "--version") }, 41);
  ratio("`--help`", result.help, "`node`", result.node, 2);
  ratio("`--version`", result.version, "`node`", result.node, 2);
}

function monorepo(): void {
  const [small, large] = [generateMonorepo(scratch, 50), generateMonorepo(scratch, 500)];
  const result = sideBySide(
    { serial: cold("list", large, "--jobs", "1"), small: cold("list", small), large: cold("list", large) },
    rounds,
  );
  row(
    "500 packages: cold `list`",
    time(result.large),
    `\`--jobs 1\`: ${time(result.serial)}`,
    (result.large.seconds / result.serial.seconds).toFixed(2),
    "",
  );
  ratio("500 packages: growth", result.large, "50 packages", result.small, 11);
  row("500 packages: memory", memory(result.large), "", "", "2,048 MiB or less", result.large.mebibytes <= 2048);

  // `collisions` shares its cache entries with `list`.
  const collisions: Case = {
    ...ours("list", large),
    command: node(BIN, "collisions", large, "--include-tests", "--cache-dir", path.join(scratch, "cache-list")),
  };
  once(cold("check", large));
  const warm = sideBySide(
    {
      collisions,
      check: ours("check", large),
      edited: ours("check", large, editing(path.join(large, "packages/p499/src/m0.ts")), "--verbose"),
    },
    rounds,
  );
  row("100,000 shapes: `collisions`, cached", time(warm.collisions), "", "", "seconds", warm.collisions.seconds < 10);
  row("100,000 shapes: `check`, cached", time(warm.check), "", "", "seconds", warm.check.seconds < 10);
  const analysed = warm.edited.stderr.match(/: analysed /g)?.length ?? 0;
  row(
    "500 packages: `check` after editing a leaf",
    time(warm.edited),
    "",
    `${analysed} analysed`,
    "only that one",
    analysed === 1,
  );
}

mkdirSync(scratch, { recursive: true });
console.log(
  `Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model ?? "an unknown processor"}, medians of ${rounds}.\n`,
);
console.log("| case | measured | against | ratio | target | |\n|---|---|---|---|---|---|");
for (const [name, part] of Object.entries({ real, release, startup, monorepo }))
  if (positionals.length === 0 || positionals.includes(name)) part();

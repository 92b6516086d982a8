/**
 * Prints the tables of docs/performance.md.
 * Usage: npm run bench -- [--rounds 3] [--against <built checkout>] [--only <input>] [cold] [again] [collisions] [release] [growth] [startup]
 */
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { cpus } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { binOf, cold, edit, jscpd, REPOSITORY, SCRATCH, tsc6, tsc7, warm } from "./cases.js";
import { checkOut, generateMonorepo, installPeers, unpack, unpackAsPublished } from "./inputs.js";
import { once, sideBySide, type Case } from "./measure.js";
import { against, heading, memory, row, time } from "./table.js";
import { watchEdits } from "./watch.js";

const { values, positionals } = parseArgs({
  options: {
    rounds: { type: "string", default: "3" },
    against: { type: "string" },
    only: { type: "string", multiple: true },
  },
  allowPositionals: true,
});
const rounds = Number(values.rounds);
const earlier = values.against === undefined ? undefined : path.resolve(values.against);

const TRPC = ["trpc/trpc", "340811ba5320637fbaf48fccf3dbfdd258bd34db"] as const;
const NPM = "npm ci --silent --ignore-scripts";
const PNPM = "npx --yes pnpm@10 install --frozen-lockfile --silent --ignore-scripts";
const at = (name: string): string => path.join(SCRATCH, name);

const INPUTS = {
  trpc: () => checkOut(at("trpc"), ...TRPC),
  "trpc-installed": () => checkOut(at("trpc-installed"), ...TRPC, PNPM),
  automaker: () => checkOut(at("automaker"), "AutoMaker-Org/automaker", "6533a15653cabb6528452e3c077e8537a833bb8f"),
  "emdash-installed": () =>
    checkOut(at("emdash-installed"), "generalaction/emdash", "58d326676a061ce1aa35d7212a1ca7086fb0e1ed", NPM),
  effect: () => unpack(SCRATCH, "effect", "3.18.4"),
  zod: () => unpack(SCRATCH, "zod", "4.1.12"),
};

/** The arguments with which a compiler checks the same code: once for each tsconfig. */
function projectsOf(name: string, folder: string): string[][] {
  const listed = (): string[] =>
    execFileSync("git", ["ls-files", "tsconfig.json", "*/tsconfig.json"], { cwd: folder, encoding: "utf8" })
      .trim()
      .split("\n");
  const files = name === "effect" || name === "zod" ? ["tsconfig.json"] : listed();
  return files.map((file) => [
    "-p",
    path.join(folder, file),
    "--noEmit",
    "--incremental",
    "false",
    "--composite",
    "false",
  ]);
}

function coldRuns(): void {
  const peers = installPeers(SCRATCH);
  heading("input", "command", "time", "earlier build", "`tsc` 6", "`tsc` 7", "jscpd", "memory", "earlier build");
  for (const [name, fetch] of Object.entries(INPUTS).filter(([input]) => values.only?.includes(input) ?? true)) {
    const folder = fetch();
    const projects = projectsOf(name, folder);
    // The one tsconfig of a library takes its tests in.
    const target = [folder, ...(projects.length === 1 ? ["--include-tests"] : [])];
    const result = sideBySide(
      {
        check: cold(["check", ...target]),
        list: cold(["list", ...target]),
        // With dozens of projects, this would time the compiler's start.
        ...(projects.length < 10 && { tsc6: tsc6(...projects) }),
        tsc7: tsc7(peers, ...projects),
        jscpd: jscpd(peers, projects.length === 1 ? path.join(folder, "src") : folder),
        ...(earlier && {
          "earlier check": cold(["check", ...target], earlier),
          "earlier list": cold(["list", ...target], earlier),
        }),
      },
      rounds,
    );
    for (const command of ["check", "list"] as const) {
      const [ours, before] = [result[command], result[`earlier ${command}`]];
      const others = [before, result.tsc6, result.tsc7].map((other) => against(ours, other));
      row(
        name,
        `\`${command}\``,
        time(ours),
        ...others,
        time(result.jscpd),
        memory(ours),
        before ? memory(before) : "",
      );
    }
  }
}

/** A shape of effect that is typed out in three files. */
const SHAPE_OF_EFFECT = "3e42698b";

async function laterRuns(): Promise<void> {
  heading("case", "time", "against", "its time");
  const trpc = INPUTS.trpc();
  const [leaf = "", core = ""] = ["examples/minimal/src/client/index.ts", "packages/client/src/links/httpLink.ts"].map(
    (file) => path.join(trpc, file),
  );
  const first = once(cold(["check", trpc]));
  edit(leaf);
  const since = warm(["check", trpc, "--since", "HEAD"]);
  once(since);
  const again = sideBySide(
    { check: warm(["check", trpc]), since, edited: { ...warm(["check", trpc]), before: () => edit(leaf) } },
    rounds,
  );
  row("trpc: `check`, nothing changed", time(again.check), "cold", against(again.check, first));
  row("trpc: `check --since`, one file edited", time(again.since), "`check`", against(again.since, again.check));
  row("trpc: `check` after an edit to an example", time(again.edited), "cold", against(again.edited, first));
  const watched = await watchEdits(trpc, [leaf, core]);
  for (const [i, measured] of watched.entries())
    row(
      `trpc: \`--watch\`, an edit to ${i === 0 ? "an example" : "`@trpc/client`"}`,
      time(measured),
      "cold",
      against(measured, first),
    );

  const effect = INPUTS.effect();
  once(cold(["check", effect]));
  const result = sideBySide(
    {
      check: warm(["check", effect]),
      edited: { ...warm(["check", effect]), before: () => edit(path.join(effect, "src/index.ts")) },
      extract: cold(["extract", SHAPE_OF_EFFECT, effect, "--name", "Extracted"]),
      tsc6: tsc6(["-p", effect]),
    },
    rounds,
  );
  row("effect: `check`, nothing changed", time(result.check), "`tsc` 6", against(result.check, result.tsc6));
  row("effect: `check` after an edit", time(result.edited), "`tsc` 6", against(result.edited, result.tsc6));
  row("effect: cold `extract`, three files", time(result.extract), "`tsc` 6", against(result.extract, result.tsc6));
}

function collisions(): void {
  heading("input", "cold `collisions`", "with `--all`");
  for (const name of ["trpc", "automaker", "emdash-installed", "effect"] as const) {
    const args = ["collisions", INPUTS[name]()];
    const { short, whole } = sideBySide({ short: cold(args), whole: cold([...args, "--all"]) }, rounds);
    row(name, time(short), against(short, whole));
  }
}

function release(): void {
  heading("case", "time", "against", "its time");
  const sides = ["3.23.7", "3.23.8"].map((version) => unpackAsPublished(SCRATCH, "zod", version));
  const diff = ["diff", ...sides, "--fail-on", "breaking"];
  const list = ["list", ...sides.slice(1)];
  once(cold(list));
  const compiler = tsc6(
    ...sides.map((side) => ["--ignoreConfig", "--noEmit", "--strict", path.join(side, "index.d.ts")]),
  );
  const result = sideBySide({ compiler, cold: cold(diff), warm: warm(diff), list: warm(list) }, rounds);
  row("zod 3.23.7 to 3.23.8: cold `diff`", time(result.cold), "`tsc` 6 on both", against(result.cold, result.compiler));
  row("the same, nothing changed", time(result.warm), "`list`", against(result.warm, result.list));
}

function growth(): void {
  heading("case", "50 packages", "500 packages", "growth of time, memory");
  for (const alike of [false, true]) {
    const [small = "", large = ""] = [50, 500].map((packages) => generateMonorepo(SCRATCH, packages, alike));
    const compare = (name: string, caseOf: (folder: string) => Case): void => {
      const { few, many } = sideBySide({ few: caseOf(small), many: caseOf(large) }, rounds);
      const factors = [many.seconds / few.seconds, many.mebibytes / few.mebibytes].map((factor) => factor.toFixed(1));
      const sizes = [few, many].map((measured) => `${time(measured)}, ${memory(measured)}`);
      row(`${name}${alike ? ", names shared" : ""}`, ...sizes, factors.join(", "));
    };
    compare("cold `check`", (folder) => cold(["check", folder]));
    if (alike) compare("cold `collisions`", (folder) => cold(["collisions", folder]));
  }
}

function startup(): void {
  heading("case", "time", "against", "its time");
  // Node parses these at every start, which would flatter the ratio.
  delete process.env.NODE_EXTRA_CA_CERTS;
  const bare = (...args: string[]): Case => ({ commands: [[process.execPath, ...args]], codes: [0] });
  const result = sideBySide({ node: bare("-e", ""), help: bare(binOf(REPOSITORY), "--help") }, 41);
  row("`--help`", time(result.help), "`node`", against(result.help, result.node));
}

mkdirSync(SCRATCH, { recursive: true });
console.log(
  `Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model ?? "an unknown processor"}, medians of ${rounds}.`,
);
const parts: Record<string, () => Promise<void> | void> = {
  cold: coldRuns,
  again: laterRuns,
  collisions,
  release,
  growth,
  startup,
};
for (const [name, part] of Object.entries(parts))
  if (positionals.length === 0 || positionals.includes(name)) await part();

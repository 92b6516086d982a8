import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { tool } from "../support/tools.js";

export const hasMono = ["mono", "mcs", "ilasm", "peverify", "monodis"].every((name) => tool(name));

/** Runs one of Mono's programs and returns what it printed. Throws that text if it fails. */
export function mono(program, args, cwd) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 1 << 30 });
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** Assembles a listing into `folder`, and returns the path of the DLL. */
export function assemble(folder, { file, il }) {
  const dll = file.replace(/\.il$/, ".dll");
  writeFileSync(path.join(folder, file), il);
  mono("ilasm", ["/dll", "/quiet", `/output:${dll}`, `./${file}`], folder);
  return path.join(folder, dll);
}

/** What Mono makes of each assembly-qualified name, given the DLLs in `folder`. See Exercise.cs. */
export function exercise(folder, names) {
  writeFileSync(path.join(folder, "names.txt"), names.join("\n"));
  mono("mcs", ["-out:Exercise.exe", fileURLToPath(new URL("Exercise.cs", import.meta.url))], folder);
  const text = (hex) => hex.replace(/..../g, (unit) => String.fromCharCode(parseInt(unit, 16)));
  const lines = mono("mono", ["Exercise.exe", "names.txt"], folder).trimEnd().split("\n");
  return lines.map((line) => {
    const [name, declared, getters, equality, equalsBlank, seed, printed] = line.split("\t");
    const found = { name: text(name), declared: declared === "True" };
    if (getters === undefined) return found;
    return {
      ...found,
      getters: getters === "True",
      equality: equality === "True",
      equalsBlank: equalsBlank === "True",
      blankHash: Number(seed),
      printed: text(printed),
    };
  });
}

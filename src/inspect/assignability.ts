import path from "node:path";
import type { SourcePackage } from "../analysis/assignability/joint-program.js";
import { NOT_KNOWN, type AssignabilityQuestion, type Assignable, type Handle } from "../model/types/assignability.js";
import { cachedAnswer } from "../store/answers.js";
import { cacheFolderFor } from "./cache-folder.js";
import type { Inspection } from "./inspect.js";
import type { InspectOptions } from "./options.js";
import type { Pool } from "./pool/pool.js";

/** The package of a handle is its path in the inspection of its side. */
export async function judgeAssignability(
  pool: Pool,
  left: Inspection,
  right: Inspection,
  questions: readonly AssignabilityQuestion[],
  options: InspectOptions = { cache: false },
): Promise<Assignable[]> {
  const packages = new Map<string, SourcePackage & { readonly temporary: boolean }>();
  const place = (handle: Handle, side: Inspection): Handle | undefined => {
    const origin = side.origins.get(handle.package);
    if (origin?.kind !== "source") return undefined;
    const { folder } = origin.plan.package;
    packages.set(folder, origin);
    if (handle.kind === "exposure") return { ...handle, package: folder };
    return {
      ...handle,
      package: folder,
      at: { ...handle.at, file: path.posix.relative(handle.package, handle.at.file) },
    };
  };
  const placed = questions.map((question) => {
    const [a, b] = [place(question.left, left), place(question.right, right)];
    return a && b && { ...question, left: a, right: b };
  });
  const askable = placed.filter((question) => question !== undefined);
  const all = [...packages.values()];
  const last = all.at(-1);
  const folders = [...packages.keys()];
  const numbered = (handle: Handle): unknown => ({ ...handle, package: folders.indexOf(handle.package) });
  const details = askable.map((question) => [numbered(question.left), numbered(question.right), question.access]);
  const answers =
    !last || askable.length === 0
      ? []
      : await cachedAnswer(
          cacheFolderFor(options, last.workspace.root, last.temporary),
          { task: "assignability", packages: all, details },
          () => pool.run("assignability", { packages, questions: askable }, "Comparing the two sides in one program"),
        );
  const next = answers.values();
  return placed.map((question) => (question && next.next().value) ?? NOT_KNOWN);
}

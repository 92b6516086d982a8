/** The work that needs the compiler, and so runs in a worker. Input and output cross threads, and must be plain data. */
import type { SourcePackage } from "../../analysis/assignability/joint-program.js";
import type { Progress } from "../../model/progress.js";
import type { AssignabilityQuestion } from "../../model/types/assignability.js";
import type { Request } from "../../refactor/request.js";
import type { JudgeRequest } from "../../release/judge.js";
import type { AnalyseRequest, GuessRequest } from "./analyse-task.js";

/** `notify` sends progress to the thread that asked. */
export const TASKS = {
  guessNames: async (request: GuessRequest) => (await import("./analyse-task.js")).guess(request),

  analyse: async (request: AnalyseRequest, notify: (event: undefined) => void) =>
    (await import("./analyse-task.js")).analyse(request, notify),

  assignability: async ({ packages, questions }: AssignabilityRequest) =>
    (await import("../../analysis/assignability/assignability.js")).answer(packages, questions),

  release: async (request: JudgeRequest) => (await import("../../release/judge.js")).judge(request),

  extract: async (request: Omit<Request, "onCheck">, notify: (event: Progress) => void) =>
    (await import("../../refactor/extract.js")).planExtraction({ ...request, onCheck: notify }),
};

interface AssignabilityRequest {
  readonly packages: ReadonlyMap<string, SourcePackage>;
  readonly questions: readonly AssignabilityQuestion[];
}

export type TaskName = keyof typeof TASKS;
export type InputOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type ListenerOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[1];

export interface TaskMessage {
  readonly task: TaskName;
  readonly input: unknown;
}

export type Reply =
  | { readonly kind: "progress" | "done"; readonly value: unknown }
  | { readonly kind: "refused"; readonly message: string };

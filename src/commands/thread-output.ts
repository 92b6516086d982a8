/** The output of the command's thread. Node would forward it too, but each stream apart, and as if to no terminal. */
import * as readline from "node:readline";
import { parentPort, workerData } from "node:worker_threads";

type StreamName = "stdout" | "stderr";

export interface Output {
  readonly stream: StreamName;
  readonly text: string | Uint8Array;
}

export type Terminals = Readonly<Record<StreamName, Pick<NodeJS.WriteStream, "isTTY" | "columns">>>;

export function forwardOutput(): void {
  for (const name of ["stdout", "stderr"] as const) {
    const stream = process[name];
    Object.assign(stream, (workerData as Terminals | undefined)?.[name], {
      write: (text: Output["text"]) => {
        parentPort?.postMessage({ stream: name, text } satisfies Output);
        return true;
      },
      // What the spinner needs of a terminal.
      cursorTo: (x: number) => readline.cursorTo(stream, x),
      moveCursor: (dx: number, dy: number) => readline.moveCursor(stream, dx, dy),
      clearLine: (direction: readline.Direction) => readline.clearLine(stream, direction),
    });
  }
}

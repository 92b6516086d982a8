/** V8's settings are the whole process's, so they are ours to change only on the command line. */
import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";

const MANY_PACKAGES = 20;
const FEW_CORES = 4;

/** Called before the compiler starts on this many packages. */
export function tuneEngine(packages: number): void {
  // V8 lets a heap grow to four times what is live before it collects, and each program soon is garbage.
  if (packages > MANY_PACKAGES) setFlagsFromString("--heap-growing-percent=100");
  // Optimizing the compiler's code takes as much processor time as running it. Half of that goes to inlining, which a
  // run this short does not earn back unless there are cores to spare.
  if (packages > 0 && availableParallelism() <= FEW_CORES) setFlagsFromString("--no-turbo-inlining");
}

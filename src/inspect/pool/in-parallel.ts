/** Works through the items in order, `width` at a time, and starts no more once one has failed. */
export async function inParallel<T>(
  items: readonly T[],
  width: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const failures = new Map<T, unknown>();
  const queue = items.values();
  const drain = async (): Promise<void> => {
    for (const item of queue) {
      if (failures.size > 0) return;
      await work(item).catch((error: unknown) => failures.set(item, error));
    }
  };
  await Promise.all(Array.from({ length: width }, drain));
  // The first in order, not the first in time: the message must not depend on the number of workers.
  const failed = items.find((item) => failures.has(item));
  if (failed !== undefined) throw failures.get(failed);
}

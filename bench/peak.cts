// Preloaded into each measured Node process, to report its peak memory, workers included.
process.on("exit", () => {
  if (!process.getBuiltinModule("node:worker_threads").isMainThread) return;
  process.getBuiltinModule("node:fs").writeSync(3, String(process.resourceUsage().maxRSS));
});

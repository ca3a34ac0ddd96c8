// Preloaded into a measured process: writes its peak memory, in kilobytes, to descriptor 3.
if (module.require("node:worker_threads").isMainThread)
  process.on("exit", () => module.require("node:fs").writeSync(3, String(process.resourceUsage().maxRSS)));

// Preloaded into a measured process: writes its peak memory, in kilobytes, to descriptor 3.
process.on("exit", () => module.require("node:fs").writeSync(3, String(process.resourceUsage().maxRSS)));

#!/usr/bin/env node
import { reportError, runCommand } from "./command.js";
import { mayExhaustHeap } from "./system/memory.js";
import { EXIT } from "./system/output.js";

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as head may leave before the end.
    if (error.code !== "EPIPE") throw error;
  });
}

const args = process.argv.slice(2);
const run = mayExhaustHeap(args) ? (await import("./in-worker.js")).runInWorker : runCommand;
// Setting exitCode, where process.exit would cut output short, lets pipes drain. Until then, no end is a success.
process.exitCode = EXIT.noOptimum;
process.exitCode = await run(args).catch(reportError);

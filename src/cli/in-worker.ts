import { Clock } from "../numeric/clock.js";
import { defineJob } from "../numeric/threads/job.js";
import { runApart } from "../numeric/threads/run-jobs.js";
import { reportError, runCommand } from "./command.js";
import { EXIT } from "./system/output.js";
import { STANDARD_INPUT } from "./system/read-file.js";
import { type StreamName, terminal } from "./system/terminal.js";

/** What the command asks of the main thread, which has the terminal. */
type Request = { readonly stream: StreamName; readonly text: string } | { readonly catchesInterrupt: boolean };

const COMMAND_JOB = defineJob({
  module: import.meta.url,
  name: "command",
  heedsClock: true,
  run({ args, isInteractive }: { args: string[]; isInteractive: boolean }, clock, ask: (request: Request) => void) {
    terminal.isInteractive = () => isInteractive;
    terminal.write = (stream, text) => ask({ stream, text });
    terminal.catchInterrupt = (catchesInterrupt) => ask({ catchesInterrupt });
    terminal.signal = clock.remaining.signal ?? terminal.signal;
    return runCommand(args).catch(reportError);
  },
});

/** When the heap of Node's main thread is full, the process aborts with a native stack trace. A worker only ends. */
export async function runInWorker(args: string[]): Promise<number> {
  const { isInteractive, write, catchInterrupt, signal } = terminal;
  const stdin = args.includes(STANDARD_INPUT) ? process.stdin : undefined;
  const code = await runApart(COMMAND_JOB, { args, isInteractive: isInteractive() }, new Clock({ signal }), {
    stdin,
    onProgress: (request) =>
      "text" in request ? write(request.stream, request.text) : catchInterrupt(request.catchesInterrupt),
  }).finally(() => stdin?.destroy());
  return code ?? EXIT.noOptimum;
}

/** npm and npx pass a Ctrl-C on to a process that has already had it from the terminal. */
const ECHO_MILLISECONDS = 500;

export type StreamName = "stdout" | "stderr";

const controller = new AbortController();

function interrupt(): void {
  controller.abort();
  setTimeout(() => process.off("SIGINT", interrupt), ECHO_MILLISECONDS).unref();
}

/** The command's only way to its user. A worker replaces the members with ones that ask the main thread. */
export const terminal = {
  isInteractive: (): boolean => process.stderr.isTTY,
  write: (stream: StreamName, text: string): void => void process[stream].write(text),
  /** While it is caught, the first Ctrl-C aborts `signal`. Any other ends the process. */
  catchInterrupt: (isCaught: boolean): void => {
    if (!controller.signal.aborted) process[isCaught ? "on" : "off"]("SIGINT", interrupt);
  },
  signal: controller.signal,
};

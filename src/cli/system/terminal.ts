/** npm and npx pass a Ctrl-C on to a process that has already had it from the terminal. */
const ECHO_MILLISECONDS = 500;

export type StreamName = "stdout" | "stderr";

interface Terminal {
  /** Whether a person sees standard error. */
  isInteractive: () => boolean;
  write: (stream: StreamName, text: string) => void;
  /** While it is caught, the first Ctrl-C aborts `signal`. Any other ends the process. */
  catchInterrupt: (isCaught: boolean) => void;
  signal: AbortSignal;
}

const controller = new AbortController();

function interrupt(): void {
  controller.abort();
  setTimeout(() => process.off("SIGINT", interrupt), ECHO_MILLISECONDS).unref();
}

export const PROCESS_TERMINAL: Readonly<Terminal> = {
  isInteractive: () => process.stderr.isTTY,
  write: (stream, text) => void process[stream].write(text),
  catchInterrupt(isCaught) {
    if (!controller.signal.aborted) process[isCaught ? "on" : "off"]("SIGINT", interrupt);
  },
  signal: controller.signal,
};

/** The one that the command uses. In a worker, it passes everything on to the main thread. */
export const terminal: Terminal = { ...PROCESS_TERMINAL };

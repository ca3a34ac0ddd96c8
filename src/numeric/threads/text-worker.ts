import { nodeThreads } from "./platform.js";

/** A thread whose program is text, so that no bundler has a file to find and no server a file to send. */
export interface TextWorker {
  post(message: unknown): void;
  /** Whether the thread keeps Node's process alive. At first it does not. */
  keepAlive(isNeeded: boolean): void;
  /** Ending a thread can take seconds on a busy machine, so it is not waited for. */
  end(): void;
}

interface Setup<Reply> {
  /** What a debugger shows for the thread. */
  readonly name: string;
  readonly onReply?: (reply: Reply) => void;
  /** The thread has died. A page learns only in this way that its policy forbids the thread. */
  readonly onDeath?: (reason: string) => void;
}

/**
 * Starts a thread in Node or in a browser. `handler` is the source of a function `(message, reply) => void`, which the
 * thread calls for each message. Returns undefined where the host has no threads, or refuses one at once.
 */
export function startWorker<Reply>(handler: string, setup: Setup<Reply>): TextWorker | undefined {
  try {
    const node = nodeThreads();
    return node ? startInNode(node, handler, setup) : startInBrowser(handler, setup);
  } catch {
    return undefined;
  }
}

function startInNode<Reply>(
  { Worker }: typeof import("node:worker_threads"),
  handler: string,
  { name, onReply, onDeath }: Setup<Reply>,
): TextWorker {
  const source = `const port = process.getBuiltinModule("node:worker_threads").parentPort, handle = ${handler};
    port.on("message", (message) => handle(message, (reply) => port.postMessage(reply)));`;
  const worker = new Worker(source, { name, eval: true, execArgv: [], env: {} });
  let reason = "its thread was ended";
  worker.on("message", (reply: Reply) => onReply?.(reply));
  worker.on("error", (error) => (reason = error.message));
  worker.on("exit", () => onDeath?.(reason));
  worker.unref();
  return {
    post: (message) => worker.postMessage(message),
    keepAlive: (isNeeded) => (isNeeded ? worker.ref() : worker.unref()),
    end: () => void worker.terminate(),
  };
}

function startInBrowser<Reply>(handler: string, { name, onReply, onDeath }: Setup<Reply>): TextWorker {
  const source = `const handle = ${handler};
    onmessage = ({ data }) => handle(data, (reply) => postMessage(reply));`;
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  try {
    const worker = new Worker(url, { name });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => onReply?.(data);
    worker.onerror = (event) => {
      event.preventDefault();
      onDeath?.(event.message || "its thread did not start");
    };
    return { post: (message) => worker.postMessage(message), keepAlive() {}, end: () => worker.terminate() };
  } finally {
    URL.revokeObjectURL(url);
  }
}

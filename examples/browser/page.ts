// The form and its result. Each fit gets a worker of its own, which frees the solvers' memory when it ends.
import type { Choices, Reply, Request } from "./messages.js";

function find<Kind extends Element>(selector: string, kind: new () => Kind): Kind {
  const element = document.querySelector(selector);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${selector}`);
}

const form = find("form", HTMLFormElement);
const fitButton = find("#fit", HTMLButtonElement);
const stopButton = find("#stop", HTMLButtonElement);
const status = find("#status", HTMLElement);
const plot = find("img", HTMLImageElement);

function show(state: Reply["kind"] | "started", text: string): void {
  status.dataset.state = state;
  status.textContent = text;
}

function setRunning(running: boolean): void {
  fitButton.disabled = running;
  stopButton.disabled = !running;
  stopButton.textContent = "Stop";
}

function draw(svg: string): void {
  URL.revokeObjectURL(plot.src);
  plot.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  plot.hidden = false;
}

function start(file: File, choices: Choices): void {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const send = (request: Request): void => worker.postMessage(request);

  function finish(state: "result" | "error", text: string): void {
    worker.terminate();
    setRunning(false);
    show(state, text);
  }

  worker.onerror = ({ message }) => finish("error", message || "The worker could not be loaded.");
  worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
    if (reply.kind === "round") {
      const { round, gap, seconds } = reply.progress;
      show("round", `round ${round}, gap ${gap.toExponential(1)}, ${seconds.toFixed(1)} s`);
    } else if (reply.kind === "result") {
      draw(reply.svg);
      finish("result", reply.summary);
    } else {
      finish("error", reply.message);
    }
  };

  // A stopped fit returns its best function so far. Some solvers hear of it only between solves, hence the second click.
  stopButton.onclick = () => {
    send({ kind: "stop" });
    stopButton.textContent = "Discard";
    stopButton.onclick = () => finish("error", "The fit was discarded.");
  };

  plot.hidden = true;
  setRunning(true);
  show("started", `fitting ${file.name}`);
  send({ kind: "fit", file, choices });
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const { file, ...choices } = Object.fromEntries(new FormData(form));
  // `fit` checks its options, so the cast cannot hide a wrong value.
  if (file instanceof File) start(file, choices as Choices);
});

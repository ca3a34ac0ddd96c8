// Reads, fits and draws one file, off the page's thread.
import { fit } from "hullfit";
import { plotFit, readTable, selectData } from "hullfit/io";
import type { Choices, Reply, Request } from "./messages.js";

const stop = new AbortController();
const reply = (message: Reply): void => postMessage(message);

async function fitFile(file: File, choices: Choices): Promise<Reply> {
  const { data, warnings } = selectData(await readTable(new Uint8Array(await file.arrayBuffer())), {});
  const result = await fit(data, {
    ...choices,
    signal: stop.signal,
    onProgress: (progress) => reply({ kind: "round", progress }),
  });
  const summary = [
    `${result.status}: loss ${result.objective.toPrecision(7)}, gap ${result.gap.toExponential(1)}`,
    `${result.rows} rows, ${result.planes.length} planes, ${result.seconds.toFixed(2)} s on ${result.backend}`,
    ...warnings,
    ...result.warnings,
  ];
  return { kind: "result", summary: summary.join("\n"), svg: await plotFit(result, data) };
}

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  if (request.kind === "stop") return stop.abort();
  try {
    reply(await fitFile(request.file, request.choices));
  } catch (error) {
    reply({ kind: "error", message: error instanceof Error ? error.message : String(error) });
  }
});

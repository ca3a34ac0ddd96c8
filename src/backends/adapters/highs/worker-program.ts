// What a worker of HiGHS runs. scripts/embed-highs.js bundles it into the text in worker.generated.ts.
import type { Highs, Model as NativeModel } from "highs";
import { InputError } from "../../../errors.js";
import { instantiate, instantiateFrom, type Loader } from "./instantiate.js";
import {
  applyEdit,
  type NativeEdit,
  type NativeAnswer,
  perform,
  type NativeRequest,
  type SearchState,
  silentModel,
} from "./native.js";

/** The compiled module of the embedded HiGHS, or the address of another copy. */
export type HighsSource = WebAssembly.Module | string;

/** The first message has the source. `model` is the number of a session's model, which the worker keeps between runs. */
export type HighsMessage =
  | { readonly source: HighsSource }
  | { readonly model?: number; readonly request: NativeRequest }
  | { readonly model: number; readonly edit: NativeEdit | "dispose" };

export type HighsReply =
  | { readonly isReady: boolean }
  | { readonly state: SearchState }
  | { readonly answer: NativeAnswer }
  | { readonly fault: "option" | "refusal" | "crash"; readonly message: string };

/** Between better points, a search reports its bound no more often than this. */
const QUIET_MILLISECONDS = 20;

/** The worker's handler of messages. */
export function serve(load: Loader): (message: HighsMessage, reply: (reply: HighsReply) => void) => void {
  const models = new Map<number | undefined, NativeModel>();
  let highs: Highs;

  function modelOf(model: number | undefined): NativeModel {
    const native = models.get(model) ?? silentModel(highs);
    models.set(model, native);
    return native;
  }

  function dispose(model: number | undefined): void {
    models.get(model)?.dispose();
    models.delete(model);
  }

  function run(model: number | undefined, request: NativeRequest, reply: (reply: HighsReply) => void): void {
    let reported = -Infinity;
    const answer = perform(highs, modelOf(model), request, (state) => {
      if (state.values || performance.now() >= reported + QUIET_MILLISECONDS) {
        reported = performance.now();
        reply({ state });
      }
      return false;
    });
    reply({ answer });
    if (model === undefined) dispose(model);
  }

  return (message, reply) => {
    if ("source" in message) {
      const { source } = message;
      const loading = typeof source === "string" ? instantiateFrom(source) : instantiate(load, source);
      return void loading.then(
        (instance) => reply({ isReady: Boolean((highs = instance)) }),
        () => reply({ isReady: false }),
      );
    }
    try {
      if ("request" in message) run(message.model, message.request, reply);
      else if (message.edit === "dispose") dispose(message.model);
      else applyEdit(highs, modelOf(message.model), message.edit);
    } catch (error) {
      const fault =
        error instanceof InputError ? "option" : error instanceof highs.errors.HighsError ? "refusal" : "crash";
      reply({ fault, message: error instanceof Error ? error.message : String(error) });
    }
  };
}

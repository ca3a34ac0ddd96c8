import type { Highs } from "highs";
import { InputError } from "../../../errors.js";
import { formatValue } from "../../../model/algebra/format.js";
import { isObject, refuseExtra } from "../../../schema/calls.js";
import type { Backend } from "../../backend.js";
import { backendOn } from "./backend.js";
import { Engine } from "./engine.js";
import { instantiateFrom } from "./instantiate.js";

/**
 * A backend on your own copy of the `highs` package, in place of the embedded one. Make it once, and reuse it.
 *
 * Given the URL of the package's ES module, it moves long runs to a worker as the built-in backend does. Given the
 * package's loader function, which cannot be sent to a worker, it always runs on the calling thread.
 *
 * @example
 * ```js
 * const backend = highsFrom(import.meta.resolve("highs"));
 * const result = await solve(model, { backend });
 * ```
 */
export function highsFrom(source: string | { readonly href: string } | (() => Promise<object>)): Backend {
  refuseExtra("highsFrom", arguments, 1, InputError);
  if (typeof source === "function") return backendOn(new Engine(async () => requireModels(await source())));
  const url = absolute(isObject(source) ? source.href : source);
  return backendOn(
    new Engine(
      async () => requireModels(await instantiateFrom(url)),
      () => Promise.resolve(url),
    ),
  );
}

/** A worker has no address of its own to resolve a relative one against. */
function absolute(address: unknown): string {
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  if (typeof address === "string" && URL.canParse(address, base)) return new URL(address, base).href;
  throw new InputError(
    `highsFrom needs the URL of the highs package, such as import.meta.resolve("highs"), or its loader function, ` +
      `not ${formatValue(address)}.`,
  );
}

function requireModels(loaded: unknown): Highs {
  if (isObject(loaded) && typeof loaded.createModel === "function") return loaded as unknown as Highs;
  throw new InputError("highsFrom needs a version of the highs package that has createModel, as 1.15.4 does.");
}

import { InputError } from "../errors.js";
import type { Backend } from "./backend.js";
import { BACKEND_NAMES, type BackendName, isBackend } from "./catalog.js";

export { BACKEND_NAMES, type BackendName };

const BACKENDS: Record<BackendName, () => Promise<Backend>> = {
  highs: async () => (await import("./adapters/highs/index.js")).highs,
  glpk: async () => (await import("./adapters/glpk.js")).glpk,
  yalps: async () => (await import("./adapters/yalps.js")).yalps,
  interior: async () => (await import("./adapters/interior/index.js")).interior,
};

/** Even for a module that is loaded, `import()` takes a noticeable share of a tiny solve. */
const loaded: Partial<Record<BackendName, Backend>> = {};

/** The backend of that name, loaded on first use. A backend object is returned as it is. */
export async function loadBackend(choice: BackendName | Backend): Promise<Backend> {
  if (typeof choice === "string") {
    if (Object.hasOwn(BACKENDS, choice)) return (loaded[choice] ??= await BACKENDS[choice]());
    throw new InputError(`Unknown backend "${choice}"; the backends are ${BACKEND_NAMES.join(", ")}.`);
  }
  if (isBackend(choice)) return choice;
  throw new InputError("A backend is a name, or an object with name, capabilities and solve.");
}

/** The name by which another thread can load this very backend, unless it is one of the caller's own. */
export async function builtInName(backend: Backend): Promise<BackendName | undefined> {
  const name = BACKEND_NAMES.find((known) => known === backend.name);
  return name && backend === (await loadBackend(name)) ? name : undefined;
}

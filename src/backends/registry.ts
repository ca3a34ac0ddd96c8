import { InputError } from "../errors.js";
import type { Backend } from "./backend.js";

/** Every built-in backend. Its name in options, flags and types follows from its entry here. */
export const BACKENDS = {
  highs: async (): Promise<Backend> => (await import("./adapters/highs/index.js")).highs,
  glpk: async (): Promise<Backend> => (await import("./adapters/glpk.js")).glpk,
  yalps: async (): Promise<Backend> => (await import("./adapters/yalps.js")).yalps,
  interior: async (): Promise<Backend> => (await import("./adapters/interior/index.js")).interior,
};

export type BackendName = keyof typeof BACKENDS;

export const BACKEND_NAMES = Object.keys(BACKENDS) as readonly BackendName[];

/** The backend of that name, loaded on first use. A backend object is returned as it is. */
export async function loadBackend(choice: BackendName | Backend): Promise<Backend> {
  if (typeof choice === "string") {
    if (Object.hasOwn(BACKENDS, choice)) return BACKENDS[choice]();
    throw new InputError(`Unknown backend "${choice}"; the backends are ${BACKEND_NAMES.join(", ")}.`);
  }
  if (typeof choice?.solve === "function" && choice.capabilities) return choice;
  throw new InputError("A backend is a name, or an object with name, capabilities and solve.");
}

/** The name by which another thread can load this very backend, unless it is one of the caller's own. */
export async function builtInName(backend: Backend): Promise<BackendName | undefined> {
  const name = BACKEND_NAMES.find((known) => known === backend.name);
  return name && backend === (await loadBackend(name)) ? name : undefined;
}

import { InputError } from "../errors.js";
import type { Backend, BackendName } from "./backend.js";

const LOADERS: Record<BackendName, () => Promise<Backend>> = {
  highs: async () => (await import("./highs/index.js")).highs,
  glpk: async () => (await import("./glpk.js")).glpk,
  yalps: async () => (await import("./yalps.js")).yalps,
  interior: async () => (await import("./interior/index.js")).interior,
};

export const BACKEND_NAMES = Object.keys(LOADERS) as readonly BackendName[];

/** The backend of that name, loaded on first use. A backend object is returned as it is. */
export async function loadBackend(choice: BackendName | Backend): Promise<Backend> {
  if (typeof choice === "string") {
    if (Object.hasOwn(LOADERS, choice)) return LOADERS[choice]();
    throw new InputError(`Unknown backend "${choice}"; the backends are ${BACKEND_NAMES.join(", ")}.`);
  }
  if (typeof choice?.solve === "function" && choice.capabilities) return choice;
  throw new InputError("A backend is a name, or an object with name, capabilities and solve.");
}

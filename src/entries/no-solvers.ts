import type { Backend } from "../backends/backend.js";
import { type BackendName, type Catalog, isBackend } from "../backends/catalog.js";
import { InputError } from "../errors.js";
import { withRowGeneration } from "../rows/catalog.js";
import { option } from "../schema/mentions.js";

/** The catalog of the entry points that leave the choice of solvers to the app. */
export const NO_SOLVERS: Catalog = withRowGeneration({
  load: (choice) => (isBackend(choice) ? Promise.resolve(choice) : Promise.reject(missingBackend(choice))),
  solveByDefault: () => Promise.reject(missingBackend()),
});

function missingBackend(choice: BackendName | Backend = "highs"): InputError {
  if (typeof choice !== "string") return new InputError("A backend is an object with name, capabilities and solve.");
  return new InputError(
    `This entry point has no solver of its own: write import { ${choice} } from "hullfit/${choice}", ` +
      `and pass that object as ${option("backend")}.`,
  );
}

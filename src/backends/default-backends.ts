import { SolverError, UnsupportedError } from "../errors.js";
import type { Problem } from "../model/problem.js";
import { Clock } from "../numeric/clock.js";
import type { Answer } from "./answer.js";
import type { Settings } from "./backend.js";
import type { BackendName, Catalog } from "./catalog.js";
import { loadBackend } from "./registry.js";
import { solveChecked } from "./solve-checked.js";
import { takeTrace } from "./trace.js";

/** Up to this many rows and columns together, HiGHS's active-set method cannot stall for long, and it lands on bounds. */
const SMALL_QP = 50;

/** The catalog of the entry point `hullfit`, which has every built-in backend. */
export const BUILT_IN: Catalog = {
  load: (choice = "highs") => loadBackend(choice),
  loadRoomy: () => loadBackend("highs"),
  solveByDefault: solveOnAnyBackend,
};

/** The built-in backends that may solve a problem, the likeliest first. */
function candidates(problem: Problem, { algorithm, native = {} }: Settings): BackendName[] {
  // Native options without a backend are in the words of HiGHS.
  if (problem.integer || algorithm === "simplex" || Object.keys(native).length > 0) return ["highs"];
  const isLargeQp = problem.hessian && problem.cost.length + problem.rowLower.length > SMALL_QP;
  return isLargeQp ? ["interior", "highs"] : ["highs", "interior"];
}

/** Solves on one backend after another, until one gives a verdict. If none does, the first one's reason is reported. */
export async function solveOnAnyBackend(
  problem: Problem,
  settings: Settings = {},
): Promise<{ answer: Answer; backend: BackendName }> {
  const clock = new Clock(settings);
  const setbacks: { backend: BackendName; answer: Answer | Error }[] = [];
  for (const backend of candidates(problem, settings)) {
    try {
      const answer = await solveChecked(await loadBackend(backend), problem, { ...settings, ...clock.remaining });
      if (answer.status !== "failure") return { answer, backend };
      setbacks.push({ backend, answer });
    } catch (error) {
      // A backend that crashes on a QP, or has no room for a problem, leaves it to the next.
      if (!(error instanceof UnsupportedError || (error instanceof SolverError && problem.hessian))) throw error;
      takeTrace(settings).trace.abandon(backend, error.message);
      setbacks.push({ backend, answer: error });
    }
  }
  const [{ backend, answer }] = setbacks;
  if (answer instanceof Error) throw answer;
  return { answer, backend };
}

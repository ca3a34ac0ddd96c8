import { HullfitError } from "../../errors.js";
import type { Problem } from "../../model/problem.js";
import type { Answer } from "../answer.js";
import type { Solver } from "../solver.js";
import { approaches } from "./approaches.js";
import { NoOptimum } from "./no-optimum.js";
import { traceContradiction } from "./traced-bounds.js";

/**
 * The answer with a Farkas vector or a ray that holds on the problem's own rows and bounds, if one can be found. A
 * verdict may rest on another proof, such as implied bounds or a search tree. Only a caller's own solve pays for this.
 */
export async function certified(problem: Problem, answer: Answer, open: () => Promise<Solver>): Promise<Answer> {
  if (answer.status !== "infeasible" && answer.status !== "unbounded") return answer;
  const { status } = answer;
  // Logic may forbid a ray of the rows, and no weights of the rows can show that two bounds cross.
  if (status === "unbounded" ? problem.logic : problem.lower.some((bound, j) => bound > problem.upper[j]))
    return { status };
  const relaxation = { ...problem, integer: undefined, logic: undefined };
  const search = new NoOptimum(relaxation);
  if (status === "infeasible") search.isProvedBy(answer.farkas ?? traceContradiction(relaxation));
  else search.isRay(answer.ray);
  try {
    if (!search.farkas && !search.ray) await seek(search, status, relaxation, await open());
  } catch (error) {
    // The verdict stands, even if the backend has no room for one more LP.
    if (!(error instanceof HullfitError)) throw error;
  }
  return status === "infeasible" ? { ...answer, farkas: search.farkas } : { status, ray: search.ray };
}

async function seek(search: NoOptimum, status: Answer["status"], problem: Problem, solver: Solver): Promise<void> {
  for (const approach of approaches(problem)) {
    const tuned = solver.with({ precise: approach.precise });
    if (status === "unbounded") {
      if (await search.seekRay(tuned, approach)) return;
    } else if ((await search.seekFarkasVector(tuned, approach)) || search.isFeasible) return;
  }
}

import { senseSign } from "../../model/algebra/objective.js";
import { clamp } from "../../numeric/vectors.js";
import { allowsWebAssembly } from "../../numeric/webassembly.js";
import type { Solver } from "../solver.js";
import { type Trace, UNPROVEN } from "../trace.js";
import { searchOnBackend } from "./backend-search.js";
import type { Incumbent } from "./incumbent.js";
import type { SearchForm } from "./search-forms.js";

/*
 * A presolve can cut off the optimum of an ordinary model, and nothing in the answer shows it. So a claim is put to a
 * search that has none: the dense kernel if the model is small, and then the backend with its presolve off.
 */

/** By default a second search may take this many times as long as the first, within these seconds. A longer one is not repeated. */
const BUDGET = { factor: 2, least: 0.25, most: 5 };
const REFUTED = "it found a point that the first search had cut off";

/** Tests the claim that stands, which a search of `seconds` has made. The incumbent then says what is left of it. */
export async function confirmClaim(
  solver: Solver,
  search: SearchForm,
  incumbent: Incumbent,
  seconds: number,
  trace: Trace,
): Promise<void> {
  const { backend, settings, clock } = solver;
  const usual = seconds > BUDGET.most ? 0 : clamp(BUDGET.factor * seconds, BUDGET.least, BUDGET.most);
  const { confirm = usual } = settings;
  const budget = confirm === true ? Infinity : Number(confirm);
  const isSettled = (): boolean => incumbent.isUnbounded || (incumbent.proof ?? "trusted") !== "trusted";
  if (budget === 0 || isSettled()) return;

  if (search.scaling === "well scaled" && (await allowsWebAssembly())) await searchDensely(search, incumbent);
  if (isSettled() || !incumbent.proof) {
    trace.begin(backend.name, "dense branch and bound");
    if (isSettled()) return trace.accept(`${incumbent.answer.status}, by closing every branch`);
    trace.reject(REFUTED);
  }
  if (!backend.capabilities.optionalPresolve || settings.native?.presolve === "off") return;

  // Once the first claim has fallen, this search is the only one, and takes the time that it needs.
  for (const limit of incumbent.proof ? [budget, Infinity] : [Infinity]) {
    if (clock.expired) return;
    trace.begin(backend.name, "search without presolve");
    const second = solver.with({ presolve: false, start: incumbent.best?.values }).within(limit);
    const { status } = await searchOnBackend(second, search, incumbent);
    if (isSettled()) return trace.accept(`${incumbent.answer.status}, as the first search claims`);
    if (!incumbent.proof) trace.reject(REFUTED);
    else if (status === "optimal") return trace.accept("optimal, though the two searches do not agree");
    else return trace.reject(UNPROVEN[status]);
  }
}

async function searchDensely({ form }: SearchForm, incumbent: Incumbent): Promise<void> {
  const { problem } = form;
  const search = (await import("../simplex/dense-search.js")).denseSearch(problem);
  if (!search) return;
  const [sign, unit] = [senseSign(problem.sense), form.restore({ status: "limit", bound: 1 }).bound];
  const cutoff = sign * (incumbent.objectiveAt(incumbent.target) / unit - problem.offset);
  const { values, bound } = await search({ ...problem, cost: problem.cost.map((cost) => sign * cost) }, cutoff);
  if (values) await incumbent.offer(form.restore({ status: "optimal", values }).values);
  incumbent.raise(incumbent.costAt(unit * (problem.offset + sign * bound)));
}

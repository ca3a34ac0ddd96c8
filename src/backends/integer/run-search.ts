import { senseSign } from "../../model/algebra/objective.js";
import type { Outcome, Settings } from "../backend.js";
import { Solver } from "../solver.js";
import type { Claims } from "./claims.js";
import { Incumbent } from "./incumbent.js";
import type { Search } from "./searches.js";

/** Seconds past a limit in which the LP that mends a point may still be solved. Without it, the point would be lost. */
const GRACE_SECONDS = 1;
/** A search is asked for a little less than the caller's gap, so that rounding does not carry the result past it. */
const GAP_SHARE = 1 - 1e-9;

/** One search by the solver, from the incumbent. Its point is offered, and its claim noted. */
export async function runSearch(
  solver: Solver,
  search: Search,
  incumbent: Incumbent,
  claims: Claims,
): Promise<Outcome> {
  const { form, precise, scaling } = search;
  const { gap, start, onProgress } = solver.settings;
  const sign = senseSign(incumbent.problem.sense);
  const asCost = (bound: number): number => sign * form.restore({ status: "limit", bound }).bound;
  let [cost, floor] = [incumbent.cost, claims.floor];
  const report: Settings["onProgress"] = (state) => {
    cost = Math.min(cost, asCost(state.objective));
    floor = Math.min(cost, Math.max(floor, scaling === "below tolerance" ? floor : asCost(state.bound)));
    onProgress?.({ objective: sign * cost, bound: sign * floor });
  };
  if (Number.isFinite(cost) || Number.isFinite(floor)) report({ objective: sign * Infinity, bound: -sign * Infinity });

  const attempt = solver.with({
    precise,
    absoluteGap: undefined,
    gap: gap && GAP_SHARE * gap,
    // Without a caller's start, a second search owes nothing to the first.
    start: start && incumbent.values && form.embed?.(incumbent.values),
    onProgress: onProgress && report,
  });
  const outcome = form.restore(await attempt.run(form.problem));
  if ("values" in outcome && outcome.values) await offerInTime(solver, incumbent, outcome.values);
  claims.note(outcome, scaling);
  return outcome;
}

/** Offers a point. If the time is up and the point does not hold as it is, it is mended all the same. */
export async function offerInTime(
  { backend, clock }: Solver,
  incumbent: Incumbent,
  guess: Float64Array,
): Promise<void> {
  await incumbent.offer(guess);
  const isTaken = incumbent.values && incumbent.cost <= incumbent.costOf(guess) + incumbent.tolerance;
  if (isTaken || !clock.expired) return;
  const late = new Incumbent(new Solver(backend, { timeLimit: GRACE_SECONDS }), incumbent.problem);
  await late.offer(guess);
  if (late.values) await incumbent.offer(late.values);
}

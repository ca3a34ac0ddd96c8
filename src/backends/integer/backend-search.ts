import type { Outcome, Settings } from "../backend.js";
import type { Solver } from "../solver.js";
import type { Incumbent } from "./incumbent.js";
import type { SearchForm } from "./search-forms.js";

/** A search is asked for a little less than the caller's gap, so that rounding does not carry the result past it. */
const GAP_SHARE = 1 - 1e-9;
/** The options by which each solver is told to stop short of the optimum. */
const NATIVE_GAPS = ["mip_rel_gap", "mip_abs_gap", "mipgap", "tolerance"];

export function hasNativeGap({ native }: Settings): boolean {
  return NATIVE_GAPS.some((name) => native?.[name]);
}

/** One search by the backend. Its point is offered to the incumbent, and its bound is noted as a claim. */
export async function searchOnBackend(
  solver: Solver,
  { form, precise, scaling }: SearchForm,
  incumbent: Incumbent,
): Promise<Outcome> {
  const { gap = 0, start, onProgress, onPoint, presolve } = solver.settings;
  const isCredible = scaling !== "below tolerance";
  const restored = (bound: number): number => form.restore({ status: "limit", bound }).bound;
  const report: Settings["onProgress"] = ({ objective, bound }) =>
    onProgress?.(
      incumbent.progress({ objective: restored(objective), bound: isCredible ? restored(bound) : undefined }),
    );
  if (incumbent.best || incumbent.bound > -Infinity) onProgress?.(incumbent.progress());

  const attempt = solver.with({
    precise,
    absoluteGap: undefined,
    gap: GAP_SHARE * gap || undefined,
    // Without a caller's start, a second search owes nothing to the first.
    start: start && incumbent.best && form.embed?.(incumbent.best.values),
    onProgress: onProgress && report,
    onPoint: onPoint && ((values) => onPoint(form.restore({ status: "optimal", values }).values)),
  });
  const outcome = form.restore(await attempt.run(form.problem));
  if ("values" in outcome && outcome.values) await incumbent.offer(outcome.values);
  if (!isCredible) return outcome;

  const proof = presolve === false && incumbent.proof ? "confirmed" : "trusted";
  const bound = "bound" in outcome && outcome.bound !== undefined ? incumbent.costAt(outcome.bound) : undefined;
  if (outcome.status === "limit" && bound !== undefined) incumbent.claim(bound, proof);
  if (outcome.status === "infeasible") incumbent.claim(Infinity, proof);
  if (outcome.status !== "optimal") return outcome;
  const cost = incumbent.costOf(outcome.values);
  if (hasNativeGap(solver.settings))
    incumbent.claimFrom({ ...outcome, bound: incumbent.objectiveAt(bound ?? -Infinity), proof });
  else incumbent.claim(gap > 0 ? (bound ?? cost - gap * Math.abs(cost)) : cost, proof);
  return outcome;
}

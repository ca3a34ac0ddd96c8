import { denseSearch } from "../../backends/simplex/dense-search.js";
import { feasibilityFault } from "../../backends/verify/feasibility.js";
import type { Problem } from "../../model/problem.js";
import { dot } from "../../numeric/vectors.js";
import { loosened, type Pricer } from "./pricer.js";

/** A pricer for a small integer block, which is done before a backend would have presolved. Undefined for a large one. */
export function densePricer(region: Problem): Pricer | undefined {
  const search = denseSearch(region);
  if (!search) return undefined;
  let last: Float64Array | undefined;
  return async ({ objective: { rates }, box: { lower, upper }, target }) => {
    // The last answer is the first point to beat.
    const first = last?.every((value, j) => value >= lower[j] && value <= upper[j]) ? last : undefined;
    const { values, bound } = await search(
      { cost: rates, lower, upper },
      first ? dot(rates, first) : Infinity,
      loosened(target),
    );
    last = values ? (feasibilityFault(region, values, { allowsNoise: true }) ? undefined : values) : first;
    if (last) return { kind: "point", values: last, least: Math.min(bound, dot(rates, last)) };
    return { kind: !values && bound === Infinity ? "infeasible" : "unknown" };
  };
}

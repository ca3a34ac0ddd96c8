import type { Problem } from "../../model/problem.js";
import { noiseLevel, powerOfTwo } from "../../numeric/sizes.js";
import { clamp, concat } from "../../numeric/vectors.js";
import { asGiven, chain, type Reformulation, type Restatement } from "../bridges/reformulation.js";
import { rescaled, withCostUnit } from "../bridges/rescaled.js";
import { shifted } from "../bridges/shifted.js";
import type { Incumbent } from "./incumbent.js";
import { tightened } from "./tightened.js";

/** A search's tolerances, of about 1e-6, are safe where the coefficients, and the costs, are within these factors. */
const SAFE_SPREAD = 1e5;
const SAFE_COST_SPREAD = 1e6;
/** A solver tells a number of this size from zero with room to spare. */
const LEAST_SAFE_SIZE = 1e-4;

/** A problem as it is put to a solver's own branch and bound. */
export interface SearchForm {
  readonly units: "as given" | "rescaled";
  readonly form: Reformulation;
  readonly precise: boolean;
  /**
   * What its claim is worth. Where rescaling has pushed some numbers below the solver's tolerance, a search may find
   * points, but settles nothing.
   */
  readonly scaling: "well scaled" | "badly scaled" | "below tolerance";
}

/** Whether the numbers are so far apart, as with a big-M or a penalty, that one search may go wrong. */
export function isBadlyScaled(problem: Problem): boolean {
  const entries = extent(concat(problem.matrix.values, [1]));
  const costs = extent(problem.cost);
  return (
    entries.most >= SAFE_SPREAD * entries.least ||
    costs.most >= SAFE_COST_SPREAD * costs.least ||
    smallestNumber(problem) < LEAST_SAFE_SIZE
  );
}

/** Whether the variables may lie so far from zero that a solver's relative tolerances hide their differences. */
export function mayBeFar(problem: Problem): boolean {
  const nearest = problem.lower.map((bound, j) => clamp(0, bound, problem.upper[j]));
  return extent(concat(sides(problem), nearest)).most >= SAFE_SPREAD;
}

/**
 * The two forms to search. Each is stated with what is known by then: variables that are far from zero at
 * `centre` are measured from there, and the incumbent's cost shrinks the big-Ms.
 */
export function* searchForms(incumbent: Incumbent, centre: Float64Array | undefined): Generator<SearchForm> {
  const { problem } = incumbent;
  const origin = centre?.map((value) => (Math.abs(value) >= SAFE_SPREAD ? Math.round(value) : 0));
  const centred = origin?.some((value) => value !== 0) ? shifted(problem, origin) : asGiven(problem);
  const needsTightening = isBadlyScaled(centred.problem);
  const tighten: Restatement = (given) =>
    asGiven(needsTightening ? tightened(given, incumbent.cost + incumbent.tolerance) : given);
  const search = (restate: Restatement, precise: boolean): SearchForm => {
    const form = chain(chain(chain(centred, tighten), restate), withSafeCosts);
    if (restate === asGiven) {
      const scaling = isBadlyScaled(form.problem) ? "badly scaled" : "well scaled";
      return { units: "as given", form, precise, scaling };
    }
    const scaling = smallestNumber(form.problem) < LEAST_SAFE_SIZE ? "below tolerance" : "badly scaled";
    return { units: "rescaled", form, precise, scaling };
  };
  const first = search(smallestNumber(centred.problem) < LEAST_SAFE_SIZE ? rescaled : asGiven, false);
  yield first;
  // Tighter tolerances slow a search, and are needless if the incumbent has cured the problem.
  const second = search(asGiven, true);
  yield first.scaling !== "well scaled" && second.scaling === "well scaled" ? { ...second, precise: false } : second;
}

/** The unit of the objective follows its smallest cost, for that of a penalty would make the others vanish. */
function withSafeCosts(problem: Problem): Reformulation {
  const { least } = extent(problem.cost);
  const isSafe = least === Infinity || (least >= 100 * LEAST_SAFE_SIZE && least <= SAFE_SPREAD);
  return isSafe ? asGiven(problem) : withCostUnit(problem, powerOfTwo(least));
}

function smallestNumber(problem: Problem): number {
  const lists = [problem.matrix.values, sides(problem), concat(problem.lower, problem.upper)];
  return Math.min(...lists.map((list) => extent(list).least));
}

function sides({ rowLower, rowUpper }: Problem): Float64Array {
  return concat(rowLower, rowUpper);
}

/** The least and the greatest size among the numbers that are finite and more than noise. */
function extent(numbers: Float64Array): { least: number; most: number } {
  const noise = noiseLevel(numbers);
  let [least, most] = [Infinity, 0];
  for (let k = 0; k < numbers.length; k++) {
    const size = Math.abs(numbers[k]);
    if (!(size > noise && size < Infinity)) continue;
    least = Math.min(least, size);
    most = Math.max(most, size);
  }
  return { least, most };
}

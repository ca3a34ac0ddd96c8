import { boxedCone } from "../../backends/verify/certificates.js";
import { ModelError } from "../../errors.js";
import type { Variable } from "../../model/algebra/expression.js";
import { formatValue } from "../../model/algebra/format.js";
import type { Problem } from "../../model/problem.js";
import { dot, maxNorm } from "../../numeric/vectors.js";
import type { BlockPricer } from "../options.js";
import { isImprovingRay } from "./lp-pricer.js";
import { isBelow, type Minimum, type Pricer } from "./pricer.js";
import { type BlockSetting, isFeasibleIn, WrittenBlock } from "./written-block.js";

/*
 * Users' pricers speak of variables and constraints in the sense and units of the model; the loop speaks of indices
 * and minimizes. What a pricer returns is checked before it is used.
 */

/** A bound may pass the cost of its own point by this share of it. */
const BOUND_SLIP = 1e-9;
const UNKNOWN: Minimum = { kind: "unknown" };

type Entries = Iterable<readonly [Variable, number]>;

export function adaptPricer(pricer: BlockPricer, setting: BlockSetting): Pricer {
  const { original, objectiveUnit } = setting.working;
  const { region } = setting;
  const owner = `The pricer of block ${formatValue(setting.part.label)}`;
  const block = new WrittenBlock(setting, owner);

  return async ({ objective, box, asProof }) => {
    // Only branch-and-price has a use for a bound that is vouched for: an LP's duals come from the backend.
    if (asProof && !original.integer) return UNKNOWN;
    const answer = await pricer(block.costsAt(objective.reducedCosts), block.decisionsIn(box));
    if (answer === undefined) return UNKNOWN;
    const { point, ray, heuristic, bound } = Object(answer) as Partial<Answer>;
    const entries = point ?? ray;
    if (!entries?.[Symbol.iterator]) throw new ModelError(`${owner} must return { point }, { ray } or undefined.`);
    const given = Array.from(
      entries,
      ([variable, value]) => [variable, finiteFromPricer(value, owner, variable?.name)] as const,
    );
    if (!point) {
      const steps = block.read(given);
      const length = maxNorm(steps) || 1;
      const direction = steps.map((value) => value / length);
      if (block.isPlain && !isFeasibleIn(coneOf(region), direction))
        throw new ModelError(`${owner} returned a ray that leaves its block.`);
      // A ray that improves only through rounding hides the block's best point, which the backend then finds.
      const within = coneOf({ ...region, lower: box.lower, upper: box.upper });
      return isImprovingRay(objective, direction) && isFeasibleIn(within, direction)
        ? { kind: "ray", values: direction }
        : UNKNOWN;
    }
    const values = block.pointAt(given);
    if (!values) throw new ModelError(`${owner} returned a point outside its block.`);
    // A pricer need not heed the decisions. The calls in which that matters go to the next pricer.
    if (values.some((value, j) => region.integer?.[j] && (value < box.lower[j] || value > box.upper[j])))
      return UNKNOWN;
    if (block.hidesCosts(objective.reducedCosts)) return { kind: "point", values, least: -Infinity };
    const value = dot(objective.reducedCosts, values);
    if (bound === undefined) return { kind: "point", values, least: heuristic || asProof ? -Infinity : value };
    const least = bound / objectiveUnit;
    if (typeof bound === "number" && !Number.isNaN(bound) && !isBelow(value, least - BOUND_SLIP * Math.abs(least))) {
      return { kind: "point", values, least: Math.min(least, value) };
    }
    throw new ModelError(
      `${owner} returned the bound ${formatValue(bound)}, but its own point has the cost ${value * objectiveUnit}.`,
    );
  };
}

interface Answer {
  readonly point: Entries;
  readonly ray: Entries;
  readonly heuristic: boolean;
  readonly bound: number;
}

function coneOf(problem: Problem): Problem {
  return boxedCone({ ...problem, integer: undefined });
}

export function finiteFromPricer(value: number, owner: string, place: string): number {
  if (Number.isFinite(value)) return value;
  throw new ModelError(`${owner} returned ${formatValue(value)} for ${place}; a finite number is needed.`);
}

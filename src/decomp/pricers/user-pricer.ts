import { columnOf } from "../../backends/result.js";
import { boxedCone } from "../../backends/verify/certificates.js";
import { feasibilityFault } from "../../backends/verify/feasibility.js";
import { ModelError } from "../../errors.js";
import { type Variable, variableAt } from "../../model/algebra/expression.js";
import { formatValue } from "../../model/algebra/format.js";
import { layoutOf } from "../../model/layout.js";
import type { Model } from "../../model/model.js";
import type { Problem } from "../../model/problem.js";
import { dot, filled, maxNorm } from "../../numeric/vectors.js";
import type { Part } from "../blocks/partition.js";
import { positionsOf } from "../blocks/subproblems.js";
import type { WorkingForm } from "../form/working-form.js";
import type { BlockPricer, Decision } from "../options.js";
import { isImprovingRay } from "./lp-pricer.js";
import { type Box, isBelow, type Minimum, type Pricer } from "./pricer.js";

/*
 * Users' pricers speak of variables and constraints in the sense and units of the model; the loop speaks of indices
 * and minimizes. What a pricer returns is checked before it is used.
 */

/** An integer variable this near to a whole number is put on it. */
const ROUND_OFF = 1e-9;
const UNKNOWN: Minimum = { kind: "unknown" };

type Entries = Iterable<readonly [Variable, number]>;

interface Setting {
  readonly model: Model;
  readonly working: WorkingForm;
  readonly part: Part;
  readonly region: Problem;
  /** The model's column for each of the block's. */
  readonly sources: readonly number[];
}

export function adaptPricer(pricer: BlockPricer, { model, working, part, region, sources }: Setting): Pricer {
  const { original, objectiveUnit } = working;
  const { variableCount } = layoutOf(model, original);
  const owner = `The pricer of block ${formatValue(part.label)}`;
  const units = part.columns.map((column) => working.columnUnit(column));
  const positions = positionsOf(sources);
  const positionOf = (variable: Variable): number => {
    const position = positions.get(columnOf(model, original, variable));
    if (position === undefined) throw new ModelError(`${owner} used ${variable.name}, which is not in that block.`);
    return position;
  };
  const decisionsOf = ({ lower, upper }: Box): Decision[] =>
    sources.flatMap((column, j) =>
      column < variableCount && (lower[j] !== region.lower[j] || upper[j] !== region.upper[j])
        ? [{ variable: variableAt(model.store, column), lower: lower[j], upper: upper[j] }]
        : [],
    );
  const read = (entries: Entries | undefined): Float64Array => {
    if (!entries?.[Symbol.iterator]) throw new ModelError(`${owner} must return { point }, { ray } or undefined.`);
    const values = filled(part.columns.length, 0);
    for (const [variable, value] of entries) {
      const j = positionOf(variable);
      values[j] += finite(value, owner, variable.name) / units[j];
    }
    return values;
  };

  return async ({ objective, box, asProof }) => {
    // Only branch-and-price has a use for a bound that is vouched for: an LP's duals come from the backend.
    if (asProof && !original.integer) return UNKNOWN;
    const costs = objective.rates.map((rate, j) => (rate * objectiveUnit) / units[j]);
    const answer = await pricer((variable) => costs[positionOf(variable)], decisionsOf(box));
    if (answer === undefined) return UNKNOWN;
    const { point, ray, heuristic, bound } = Object(answer) as Partial<Answer>;
    const within = { ...region, lower: box.lower, upper: box.upper };
    if (!point) {
      const given = read(ray);
      const length = maxNorm(given) || 1;
      const direction = given.map((value) => value / length);
      if (!holds(coneOf(region), direction)) throw new ModelError(`${owner} returned a ray that leaves its block.`);
      // A ray that improves only through rounding hides the block's best point, which the backend then finds.
      const isUseful = isImprovingRay(objective, direction) && holds(coneOf(within), direction);
      return isUseful ? { kind: "ray", values: direction } : UNKNOWN;
    }
    const values = read(point).map((value, j) =>
      region.integer?.[j] && Math.abs(value - Math.round(value)) <= ROUND_OFF ? Math.round(value) : value,
    );
    if (!holds(region, values)) throw new ModelError(`${owner} returned a point outside its block.`);
    // A pricer need not heed the decisions. The calls in which that matters go to the next pricer.
    if (values.some((value, j) => region.integer?.[j] && (value < box.lower[j] || value > box.upper[j])))
      return UNKNOWN;
    const value = dot(objective.rates, values);
    if (bound === undefined) return { kind: "point", values, least: heuristic || asProof ? -Infinity : value };
    const least = bound / objectiveUnit;
    if (typeof bound === "number" && !Number.isNaN(bound) && !isBelow(value, least - ROUND_OFF * Math.abs(least))) {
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

function holds(problem: Problem, values: Float64Array): boolean {
  return !feasibilityFault(problem, values, { allowsNoise: true });
}

function coneOf(problem: Problem): Problem {
  return boxedCone({ ...problem, integer: undefined });
}

export function finite(value: number, owner: string, place: string): number {
  if (Number.isFinite(value)) return value;
  throw new ModelError(`${owner} returned ${formatValue(value)} for ${place}; a finite number is needed.`);
}

import { columnOf, rowOf } from "../../backends/result.js";
import { boxedCone } from "../../backends/verify/certificates.js";
import { feasibilityFault } from "../../backends/verify/feasibility.js";
import { ModelError } from "../../errors.js";
import type { Variable } from "../../model/algebra/expression.js";
import { formatValue } from "../../model/algebra/format.js";
import { senseSign } from "../../model/algebra/objective.js";
import type { Constraint, Model } from "../../model/model.js";
import type { Problem } from "../../model/problem.js";
import { dot, filled, maxNorm } from "../../numeric/vectors.js";
import type { WorkingForm } from "../form/working-form.js";
import type { BlockPricer, ImplicitBlock, ImplicitColumn } from "../options.js";
import { ANY_TOTAL, type Block, type Proposal } from "./block.js";
import { type Minimizer, sparseEntries } from "./explicit-block.js";
import { isImprovingRay } from "./lp-pricer.js";
import type { Part } from "./partition.js";
import { denoiseRate } from "./rates.js";
import { positionsOf, restrict } from "./subproblems.js";

/*
 * Users' pricers speak of variables and constraints in the sense and units of the model; the loop speaks of indices
 * and minimizes. What a pricer returns is checked before it is used.
 */

const NO_VARIABLES = { indices: new Int32Array(0), values: new Float64Array(0) };

export function adaptPricer(model: Model, working: WorkingForm, part: Part, pricer: BlockPricer): Minimizer {
  const { problem, objectiveUnit } = working;
  const owner = `The pricer of block ${formatValue(part.label)}`;
  const units = part.columns.map((column) => working.columnUnit(column));
  const region = restrict(problem, part.columns, part.rows);
  const cone = boxedCone(region);
  const positions = positionsOf(part.columns);
  const positionOf = (variable: Variable): number => {
    const position = positions.get(columnOf(model, problem, variable));
    if (position === undefined) throw new ModelError(`${owner} used ${variable.name}, which is not in that block.`);
    return position;
  };

  return async (objective) => {
    const costs = objective.rates.map((rate, j) => (rate * objectiveUnit) / units[j]);
    const answer = await pricer((variable) => costs[positionOf(variable)]);
    if (answer === undefined) return undefined;
    const { point, ray } = Object(answer) as Partial<Record<"point" | "ray", Iterable<readonly [Variable, number]>>>;
    const entries = point ?? ray;
    if (!entries?.[Symbol.iterator]) throw new ModelError(`${owner} must return { point }, { ray } or undefined.`);
    const values = filled(part.columns.length, 0);
    for (const [variable, value] of entries) {
      const j = positionOf(variable);
      values[j] += finite(value, owner, variable.name) / units[j];
    }
    if (point) {
      if (feasibilityFault(region, values, { allowsNoise: true }))
        throw new ModelError(`${owner} returned a point outside its block.`);
      return { kind: "point", values, least: dot(objective.rates, values) };
    }
    const length = maxNorm(values) || 1;
    const direction = values.map((value) => value / length);
    if (feasibilityFault(cone, direction, { allowsNoise: true }))
      throw new ModelError(`${owner} returned a ray that leaves its block.`);
    // A ray that improves only through rounding hides the block's best point, which the LP solver then finds.
    return isImprovingRay(objective, direction) ? { kind: "ray", values: direction } : undefined;
  };
}

export function adaptImplicitBlock(
  model: Model,
  problem: Problem,
  linkingRows: Int32Array,
  block: ImplicitBlock,
): Block {
  const owner = "The pricer of an implicit block";
  const sign = senseSign(problem.sense);
  const positions = positionsOf(linkingRows);
  const positionOf = (constraint: Constraint): number => {
    const position = positions.get(rowOf(model, problem, constraint));
    if (position === undefined) throw new ModelError(`${owner} used ${constraint.name}, which is inside a block.`);
    return position;
  };
  const propose = (source: ImplicitColumn): Proposal => {
    if (!source?.coefficients?.[Symbol.iterator])
      throw new ModelError(`${owner} returned a column without coefficients.`);
    const entries = new Map<number, number>();
    for (const [constraint, value] of source.coefficients) {
      const row = positionOf(constraint);
      entries.set(row, (entries.get(row) ?? 0) + finite(value, owner, constraint.name));
    }
    const cost = sign * finite(source.cost, owner, "a cost");
    return { ...sparseEntries(entries), cost, isRay: false, variables: NO_VARIABLES, source };
  };

  return {
    total: { lower: block.total?.lower ?? ANY_TOTAL.lower, upper: block.total?.upper ?? ANY_TOTAL.upper },
    async price(duals, costWeight) {
      const columns = await block.price((constraint) => sign * duals[positionOf(constraint)], costWeight);
      if (!Array.isArray(columns)) throw new ModelError(`${owner} must return a list of columns.`);
      const proposals = columns.map(propose);
      let least = Infinity;
      for (const { cost, rows, values } of proposals) {
        const prices = rows.map((row) => duals[row]);
        const rate = costWeight * cost - dot(prices, values);
        const size = Math.abs(costWeight * cost) + dot(prices.map(Math.abs), values.map(Math.abs));
        least = Math.min(least, denoiseRate(rate, size));
      }
      return { proposals, least };
    },
  };
}

function finite(value: number, owner: string, place: string): number {
  if (Number.isFinite(value)) return value;
  throw new ModelError(`${owner} returned ${formatValue(value)} for ${place}; a finite number is needed.`);
}

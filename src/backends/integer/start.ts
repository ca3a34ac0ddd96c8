import { InputError, ModelError } from "../../errors.js";
import { Variable } from "../../model/algebra/expression.js";
import { formatValue } from "../../model/algebra/format.js";
import { itemsOf } from "../../model/interop/lists.js";
import { layoutOf } from "../../model/layout.js";
import type { Model } from "../../model/model.js";
import type { Problem } from "../../model/problem.js";
import { filled } from "../../numeric/vectors.js";
import { isList } from "../../schema/calls.js";
import type { DirectOptions } from "../options.js";
import { columnOf, POINT, type Point } from "../result.js";
import type { Solver } from "../solver.js";
import { tidy } from "../verify/feasibility.js";

/** A search that completes a start is given this share of the time, and need not look closer than this gap. */
const COMPLETION = { share: 1 / 4, gap: 0.01 };

/** A caller's start as a point of `problem`, which is `compile(model)`. What it leaves out is NaN. */
export function readStart(model: Model, problem: Problem, start: NonNullable<DirectOptions["start"]>): Float64Array {
  const point = filled(problem.cost.length, NaN);
  let choices: Point["choices"] | undefined;
  if (isList(start)) {
    for (const pair of itemsOf(start)) {
      if (!Array.isArray(pair) || !(pair[0] instanceof Variable)) {
        throw new InputError(`start must hold pairs of a variable and its value, not ${formatValue(pair)}`);
      }
      const [variable, value] = pair as [Variable, number];
      if (!Number.isFinite(value))
        throw new InputError(`the start of ${variable.name} is ${formatValue(value)}, not a finite number`);
      point[columnOf(model, problem, variable)] = value;
    }
  } else {
    const earlier = (start as { [POINT]?: Point })[POINT];
    if (earlier?.model !== model)
      throw new ModelError("The start is a solution of another model; give its values as pairs.");
    point.set(earlier.values);
    choices = earlier.choices;
  }
  return layoutOf(model, problem).withExactHelpers(point, choices);
}

/** The start with a value for every integer, if one can be found. Other values are only guesses. */
export async function completeStart(
  solver: Solver,
  problem: Problem,
  start: Float64Array,
): Promise<Float64Array | undefined> {
  const { lower, upper, integer } = problem;
  const guess = tidy(
    problem,
    start.map((value) => value || 0),
  );
  const isGiven = (j: number): boolean => integer?.[j] === 1 && !Number.isNaN(start[j]);
  if (start.every((_, j) => !integer?.[j] || isGiven(j))) return guess;
  if (!start.some((_, j) => isGiven(j))) return undefined;
  const fix = (bounds: Float64Array): Float64Array => bounds.map((bound, j) => (isGiven(j) ? guess[j] : bound));
  const quick = solver.with({ gap: COMPLETION.gap }).within(COMPLETION.share * solver.clock.secondsLeft);
  const outcome = await quick.run({ ...problem, lower: fix(lower), upper: fix(upper) });
  return "values" in outcome ? outcome.values : undefined;
}

import * as t from "io-ts";
import { InputError } from "../errors.js";
import { type Expression, isOperand, type Operand } from "../model/algebra/expression.js";
import { formatValue } from "../model/algebra/format.js";
import { senseSign } from "../model/algebra/objective.js";
import type { Sense } from "../model/problem.js";
import { isObject } from "../schema/calls.js";
import { numberThat } from "../schema/codecs.js";
import { readOptions } from "../schema/options.js";
import type { WorkingCopy } from "./working-copy.js";

/** One of several objectives: `{ minimize: cost }` or `{ maximize: service }`. */
export type Goal = (
  | {
      /** A convex expression to make small. */
      readonly minimize: Operand;
      /** A goal has one sense. */
      readonly maximize?: undefined;
    }
  | {
      /** A concave expression to make large. */
      readonly maximize: Operand;
      /** A goal has one sense. */
      readonly minimize?: undefined;
    }
) & {
  /** For `solveInOrder`: the share of its optimum that it may give up for the later goals. Default 0. */
  readonly tolerance?: number;
  /** For `solveInOrder`: the same in its own units. The larger of the two allowances counts. */
  readonly absoluteTolerance?: number;
  /** For `paretoFront`: its label in a plot. By default that is its formula. */
  readonly name?: string;
};

/** A checked goal, in a working copy. */
export interface Criterion extends Pick<Goal, "tolerance" | "absoluteTolerance" | "name"> {
  readonly sense: Sense;
  readonly expression: Expression;
  /** The expression, negated if it is maximized. */
  readonly cost: Expression;
}

const allowance = numberThat("a finite number ≥ 0", (value) => value >= 0 && value < Infinity);
const SENSES = { minimize: t.unknown, maximize: t.unknown };
export const RANKED_GOAL = t.partial({ ...SENSES, name: t.string, tolerance: allowance, absoluteTolerance: allowance });
export const TRADED_GOAL = t.partial({ ...SENSES, name: t.string });

/** Checks the goals, with their curvature, before any is solved for. */
export function readGoals(copy: WorkingCopy, goals: unknown, fields: t.PartialC<t.Props>): Criterion[] {
  if (!Array.isArray(goals) || goals.length === 0) {
    throw new InputError(
      `the goals must be a list such as [{ maximize: a }, { minimize: b }], not ${formatValue(goals)}`,
    );
  }
  return goals.map((goal: unknown, k) => {
    const senses = (["minimize", "maximize"] as const).filter((sense) => isObject(goal) && goal[sense] !== undefined);
    if (senses.length !== 1) throw new InputError(`goals[${k}] must have either minimize or maximize`);
    const [sense] = senses;
    const { [sense]: operand, ...rest } = readOptions(fields, goal, `goals[${k}]`) as Record<string, unknown>;
    if (!isOperand(operand)) {
      throw new InputError(`goals[${k}].${sense} must be one expression, not ${formatValue(operand)}`);
    }
    const expression = copy.expression(operand, sense);
    copy.model[sense](expression);
    copy.keepDomains(expression);
    return { ...rest, sense, expression, cost: expression.times(senseSign(sense)) };
  });
}

/** The rounding of an optimum, as a share of it. Held to the last bit, it could shut out its own point. */
const ROUNDING = 1e-14;

/** The bound that holds a cost at its optimum, within a goal's tolerances. */
export function heldAt(optimum: number, { tolerance = 0, absoluteTolerance = 0 }: Criterion): number {
  const [nearest, size] = [Math.round(optimum), Math.abs(optimum)];
  const isWhole = Math.abs(optimum - nearest) <= ROUNDING;
  return (isWhole ? nearest : optimum) + Math.max(isWhole ? 0 : ROUNDING * size, tolerance * size, absoluteTolerance);
}

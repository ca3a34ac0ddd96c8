import * as t from "io-ts";
import type { Proof } from "../backends/answer.js";
import type { Solution } from "../backends/result.js";
import { InputError } from "../errors.js";
import { brief } from "../model/algebra/expression.js";
import { stepOf } from "../model/algebra/step.js";
import { compile } from "../model/compile.js";
import type { Model } from "../model/model.js";
import type { Sense } from "../model/problem.js";
import { refuseExtra } from "../schema/calls.js";
import { numberThat } from "../schema/codecs.js";
import { readOptions } from "../schema/options.js";
import { FrontSearch, Interrupted } from "./front-search.js";
import { type Criterion, type Goal, readGoals, TRADED_GOAL } from "./goals.js";
import { PLANNING_OPTIONS, type PlanningOptions } from "./options.js";
import { WorkingCopy } from "./working-copy.js";

const FRONT_OPTIONS = t.partial({
  ...PLANNING_OPTIONS.props,
  points: numberThat("a whole number ≥ 2", (value) => Number.isInteger(value) && value >= 2),
});

const DEFAULT_POINTS = 20;

/** A plan in which neither goal can improve unless the other gets worse. Its `objective` is that of the first goal. */
export interface ParetoPoint extends Solution {
  /** The values of the two goals. */
  readonly objectives: readonly [number, number];
}

/** The trade-off between two goals. */
export interface ParetoFront {
  /** `"optimal"` if the search came to its end, or else the status of the solve that stopped it. */
  readonly status: "optimal" | "infeasible" | "unbounded" | "limit" | "failure";
  /** After a failure: what went wrong. */
  readonly message?: string;
  /**
   * `"corners"` of a front that runs straight between them, `"all"` its values, or a `"sample"` of them.
   */
  readonly kind: "corners" | "all" | "sample";
  /** Whether the points describe the whole front. A sample does not, nor does a search that was stopped. */
  readonly complete: boolean;
  /** From the best for the first goal to the best for the second. Each is on the front, whatever the status. */
  readonly points: readonly ParetoPoint[];
  /** The two goals, for labels. */
  readonly goals: readonly {
    /** The name that it was given, or else the start of its formula. */
    readonly name: string;
    /** Whether it is minimized or maximized. */
    readonly sense: Sense;
  }[];
  /** With integer variables or logic: the weakest proof among the solves. */
  readonly proof?: Proof;
}

/**
 * The plans in which neither of two goals can improve unless the other gets worse. For an LP these are the corners of the
 * front. If one goal takes only whole values, or multiples of a decimal step, there is one for every non-dominated pair of
 * values. Otherwise they are a sample. The model's own objective is ignored, and the model is not changed.
 *
 * @example
 * const { points } = await paretoFront(model, [{ maximize: service }, { minimize: cost }]);
 */
export async function paretoFront(
  model: Model,
  goals: readonly Goal[],
  options: PlanningOptions & {
    /** Asks for a sample of at most this many points, for any model. Where only a sample can be had, the default is 20. */
    readonly points?: number;
  } = {},
): Promise<ParetoFront> {
  refuseExtra("paretoFront", arguments, 3, InputError);
  const { points: count, ...rest } = readOptions(FRONT_OPTIONS, options);
  const copy = new WorkingCopy(model, rest);
  try {
    const criteria = readGoals(copy, goals, TRADED_GOAL);
    if (criteria.length !== 2) throw new InputError(`paretoFront needs two goals, but was given ${criteria.length}`);
    const { kind, search, run } = chooseSearch(copy, criteria, count);
    const ending = await run().then(
      () => ({ status: "optimal" }) as const,
      (error: unknown) => {
        if (error instanceof Interrupted) return error.ending;
        throw error;
      },
    );
    const [first, second] = criteria;
    const points = search.found
      .toSorted((a, b) => a.value(first.cost) - b.value(first.cost))
      .map((point): ParetoPoint => {
        const objectives = [point.value(first.expression), point.value(second.expression)] as const;
        return { ...copy.plan(point, objectives[0]), objectives };
      });
    const isWhole = ending.status === "optimal" && (kind !== "sample" || points.length === 1);
    return {
      ...ending,
      kind,
      complete: isWhole || ending.status === "infeasible",
      points,
      goals: criteria.map(({ name, expression, sense }) => ({ name: name ?? brief(expression), sense })),
      ...(copy.proof && { proof: copy.proof }),
    };
  } finally {
    copy.dispose();
  }
}

function chooseSearch(
  copy: WorkingCopy,
  [first, second]: readonly Criterion[],
  count: number | undefined,
): { kind: ParetoFront["kind"]; search: FrontSearch; run: () => Promise<void> } {
  copy.model.minimize(first.cost.plus(second.cost));
  const { integer, hessian, quadratics } = compile(copy.model);
  const steps = [first, second].map(({ cost }) => stepOf(cost));
  // The bounded goal is one with steps, or else a linear one, so that a QP stays a QP.
  const boundsFirst = steps[1] === undefined && (steps[0] !== undefined || first.cost.degree < second.cost.degree);
  const search = boundsFirst ? new FrontSearch(copy, second, first) : new FrontSearch(copy, first, second);
  const step = steps[boundsFirst ? 0 : 1];
  if (!count && !integer && !hessian && !quadratics) return { kind: "corners", search, run: () => search.corners() };
  if (!count && integer && step) return { kind: "all", search, run: () => search.everyValue(step) };
  return { kind: "sample", search, run: () => search.sample(count ?? DEFAULT_POINTS, !integer) };
}

import * as t from "io-ts";
import type { Proof } from "../backends/answer.js";
import { type Solution, solutionOf } from "../backends/result.js";
import { InputError, SolverError } from "../errors.js";
import { sum } from "../model/algebra/expression.js";
import { formatValue } from "../model/algebra/format.js";
import { type Constraint, constraintAt } from "../model/constraint.js";
import { itemsOf } from "../model/interop/lists.js";
import type { Model } from "../model/model.js";
import { slacksOf, softeningFault } from "../model/soften.js";
import { isList, refuseExtra } from "../schema/calls.js";
import { callback, satisfying } from "../schema/codecs.js";
import { readOptions } from "../schema/options.js";
import { PLANNING_OPTIONS, type PlanningOptions } from "./options.js";
import { WorkingCopy } from "./working-copy.js";

const REPAIR_OPTIONS = t.partial({
  ...PLANNING_OPTIONS.props,
  constraints: satisfying("a list or a family of constraints", isList),
  weight: callback<(constraint: Constraint) => number>(),
});

/** A smaller violation is a solver's round-off. */
const NEGLIGIBLE = 1e-9;

/** The least violation of constraints that makes a model feasible. */
export interface Repair {
  /**
   * `"optimal"` if no repair is smaller, and `"limit"` if the search was stopped, with or without a plan.
   * `"infeasible"` if what may not be violated cannot hold either.
   */
  readonly status: "optimal" | "limit" | "infeasible";
  /** The weighted sum of the amounts. It is 0 for a feasible model, and infinite without a plan. */
  readonly total: number;
  /** The constraints that the plan violates, in the order of the model. */
  readonly violations: readonly {
    /** The constraint. */
    readonly constraint: Constraint;
    /** Which of its bounds has to give way. */
    readonly side: "lower" | "upper";
    /** By how much, in the constraint's own units. It is positive. */
    readonly amount: number;
  }[];
  /** A point that meets everything else. Its `objective` is the model's own, which was not optimized. */
  readonly plan?: Solution;
  /** With integer variables or logic: what the status rests on. */
  readonly proof?: Proof;
}

/**
 * How to make a model feasible with the least total violation of its constraints, where `findConflict` says why it is
 * not. The bounds and types of variables, special ordered sets and cones stay in force. It throws a `SolverError` if the
 * solve fails. The model is not changed.
 *
 * @example
 * for (const { constraint, amount } of (await findRepair(model)).violations) console.log(constraint.name, amount);
 */
export async function findRepair(
  model: Model,
  options: PlanningOptions & {
    /** The constraints that may be violated. By default they are all. */
    readonly constraints?: Iterable<Constraint>;
    /** The price of violating a constraint by one unit. The default is 1, and `Infinity` keeps it in force. */
    readonly weight?: (constraint: Constraint) => number;
  } = {},
): Promise<Repair> {
  refuseExtra("findRepair", arguments, 2, InputError);
  const { constraints, weight = () => 1, ...rest } = readOptions(REPAIR_OPTIONS, options);
  const copy = new WorkingCopy(model, rest);
  try {
    const { store } = copy.model;
    const ids = constraints
      ? Array.from(itemsOf(constraints), (given) => copy.constraint(given as Constraint).present().id)
      : store.rows.ids().filter((id) => !softeningFault(store, id));
    const slacks = [...Int32Array.from(new Set(ids)).sort()].flatMap((id) => {
      const constraint = constraintAt(model.store, id);
      const price = weight(constraint);
      if (typeof price !== "number" || !(price > 0)) {
        throw new InputError(`the weight of ${constraint.name} must be a number above 0, not ${formatValue(price)}`);
      }
      return price < Infinity
        ? slacksOf(store, id, { afresh: true }).map((own) => ({ ...own, constraint, price }))
        : [];
    });
    const { expression: objective } = copy.model.getObjective();
    copy.keepDomains(objective);
    copy.model.minimize(sum(slacks, ({ variable, price }) => variable.times(price)));

    const result = await copy.solve();
    if (result.status === "failure") throw new SolverError(result.message);
    const status = result.status === "optimal" || result.status === "limit" ? result.status : "infeasible";
    const [point, proof] = [solutionOf(result), result.proof && { proof: result.proof }];
    if (!point) return { status, total: Infinity, violations: [], ...proof };
    const used = slacks
      .map((slack) => ({ ...slack, amount: point.value(slack.variable) }))
      .filter(({ amount }) => amount > NEGLIGIBLE);
    return {
      status,
      total: used.reduce((total, { price, amount }) => total + price * amount, 0),
      violations: used.map(({ constraint, side, amount }) => ({ constraint, side, amount })),
      plan: copy.plan(point, point.value(objective)),
      ...proof,
    };
  } finally {
    copy.dispose();
  }
}

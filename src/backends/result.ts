import { ModelError, UnsupportedError } from "../errors.js";
import { evaluate } from "../model/algebra/collector.js";
import { type Operand, toExpression, Variable, variableAt } from "../model/algebra/expression.js";
import { type Choices, Evaluator } from "../model/algebra/form.js";
import { formatValue } from "../model/algebra/format.js";
import { senseSign } from "../model/algebra/objective.js";
import { Constraint } from "../model/constraint.js";
import { layoutOf } from "../model/layout.js";
import { inCaseOf } from "../model/logic/cases.js";
import { describeLogic } from "../model/logic/logic.js";
import type { Model } from "../model/model.js";
import type { Expected } from "../model/interop/expected.js";
import { byName } from "../model/interop/inspect.js";
import { plainFields, printable } from "../model/interop/printable.js";
import type { Problem } from "../model/problem.js";
import { requireOwn } from "../model/storage/additions.js";
import type { Sums } from "../numeric/compensated.js";
import { maxNorm } from "../numeric/vectors.js";
import { isList, unary } from "../schema/calls.js";
import type { Answer, Proof } from "./answer.js";
import { relativeGap } from "./progress.js";
import type { Attempt, Trace } from "./trace.js";
import { bestRejected } from "./unverified.js";
import { rowActivity } from "./verify/feasibility.js";
import { objectiveValue, reducedCosts } from "./verify/optimality.js";

/** A feasible point of a model. Its readers need no `this`, so `ship.map(result.value)` reads a whole family. */
export interface Solution {
  /** The value of the objective at this point. */
  readonly objective: number;
  /** The value of a variable, or of any expression. */
  value(expression: Operand | Expected<"one expression; for a family, write family.map(result.value)">): number;
  /** The distance from the constraint's nearer bound: 0 when it binds, and never negative. */
  slack(constraint: Constraint): number;
}

/** A verified optimum. A model with integers or logic has no duals or reduced costs, until `solveFixed` holds those still. */
export interface Optimum extends Solution {
  /** The point is optimal. */
  readonly status: "optimal";
  /** The change of the objective per unit increase of the constraint's right-hand side. */
  dual(
    constraint: Constraint | Expected<"what model.constrain returns; for a family, write family.map(result.dual)">,
  ): number;
  /** The change of the objective per unit increase of the bound that the variable rests on; 0 between its bounds. */
  reducedCost(variable: Variable): number;
}

/** A point that failed its checks, or whose optimality could not be shown. Nothing about it is guaranteed. */
export interface UnverifiedPoint extends Pick<Solution, "objective" | "value"> {
  /** The largest violation of a constraint, in its own units. Bounds and integrality hold exactly. */
  readonly violation: number;
  /** The name of that constraint, unless the violation is 0. */
  readonly constraint?: string;
}

/** How a solve ended. Test `status` first: only an optimum has `objective`, `value` and `dual`. */
export type Result = (
  | Optimum
  | {
      /** No point meets all the constraints and bounds. `findConflict` tells which of them contradict each other. */
      readonly status: "infeasible";
    }
  | {
      /** There are feasible points, and their objective improves without end. */
      readonly status: "unbounded";
    }
  | {
      /** A time limit, a native limit or the signal stopped the solve. */
      readonly status: "limit";
      /** The best feasible point, if one was found. */
      readonly best?: Solution;
    }
  | {
      /** The solver gave no answer that passes verification. */
      readonly status: "failure";
      /** What went wrong. */
      readonly message: string;
      /** The best point that the solver did give. */
      readonly unverified?: UnverifiedPoint;
    }
) & {
  /** The name of the backend that `solve` got this from. It is absent if the time was up before one could start. */
  readonly backend?: string;
  /** What `solve` tried, in order, and what came of each. It is absent when `backend` is. */
  readonly attempts?: readonly Attempt[];
  /** With integer variables, at an optimum or a limit: no point has a better objective. It may be infinite. */
  readonly bound?: number;
  /** The distance from the objective to `bound`, relative to the objective; infinite without a point. */
  readonly gap?: number;
  /** With integer variables or logic: what an `"optimal"` or `"infeasible"` rests on. The point is verified in any case. */
  readonly proof?: Proof;
};

/**
 * A result as hullfit returns it, which also explains a model without an optimum. A `Result` that you build yourself, such
 * as a test's stub, needs neither reader.
 */
export type Solved<Given extends Result = Result> = Given &
  (
    | {
        /** No point meets all the constraints and bounds. */
        readonly status: "infeasible";
        /**
         * The constraint's weight in a Farkas vector, signed as duals are and scaled so that the largest is ±1. Added up with
         * these weights, the constraints give one that no point within the bounds can meet. It throws an `UnsupportedError`
         * if there is no such proof, as when only integrality makes the model infeasible.
         */
        farkas(constraint: Constraint): number;
      }
    | {
        /** The objective improves without end. */
        readonly status: "unbounded";
        /**
         * The variable's step along a ray, scaled so that the largest is ±1. In that direction a feasible point stays
         * feasible and improves without end. It throws an `UnsupportedError` for a model with logic or implicit blocks.
         */
        ray(variable: Variable): number;
      }
    | {
        /** Any other ending. */
        readonly status: "optimal" | "limit" | "failure";
      }
  );

/** Where a solution keeps the values of the variables that its model had. */
export const POINT = Symbol("point");

export interface Point {
  readonly model: Model;
  readonly values: Float64Array;
  /** Which value each piecewise-linear function has taken, if it is at a jump. */
  readonly choices: Choices;
  /** Present if the solve had lazy constraints. */
  hadLazy?: true;
}

/** The public form of a checked answer to `problem`, which is `compile(model)`. */
export function buildResult(model: Model, problem: Problem, answer: Answer): Solved {
  const verdict = buildVerdict(model, problem, answer);
  const hasProof = problem.integer && (answer.status === "optimal" || answer.status === "infeasible");
  if (hasProof) Object.assign(verdict, { proof: answer.proof ?? "verified" });
  if (!problem.integer || (answer.status !== "optimal" && answer.status !== "limit")) return explainingStatus(verdict);
  const sign = senseSign(problem.sense);
  const objective = solutionOf(verdict)?.objective ?? sign * Infinity;
  const claimed = answer.bound ?? (answer.status === "optimal" ? objective : -sign * Infinity);
  const bound = sign * claimed < sign * objective ? claimed : objective;
  return explainingStatus({ ...verdict, bound, gap: relativeGap(objective, bound) });
}

/** What a result has from the trace of its solve: the attempts and, after a failure, the best point of any of them. */
export function tracedFields(
  model: Model,
  problem: Problem,
  status: Result["status"],
  { attempts, points, names }: Trace,
): { attempts: readonly Attempt[]; unverified?: UnverifiedPoint } {
  const best = status === "failure" ? bestRejected(problem, points) : undefined;
  if (!best) return { attempts };
  const { values, violation, row } = best;
  const point = buildPoint(model, problem, layoutOf(model, problem).withExactHelpers(values));
  return { attempts, unverified: { ...point, violation, ...(row >= 0 && { constraint: names.row(row) }) } };
}

const READERS = ["value", "slack", "dual", "reducedCost", "costRange", "rhsRange", "farkas", "ray"];

/**
 * Lets a result without a point say so when plain JavaScript calls one of its readers. They and `toJSON` come from a trap
 * behind the result, so that it has no more fields than its type says, even for `in`.
 */
export function explainingStatus<Given extends Result>(result: Given): Given {
  if (result.status === "optimal") return result;
  const get = (plain: object, property: string | symbol): unknown => {
    if (property === "toJSON") return () => ({ ...plainFields(result), ...namedCertificate(result) });
    if (typeof property !== "string" || !READERS.includes(property)) return Reflect.get(plain, property, result);
    return () => {
      throw new ModelError(`This result has no ${property}, as its status is "${result.status}"${adviceFor(result)}`);
    };
  };
  return Object.setPrototypeOf(result, new Proxy({}, { get })) as Given;
}

/** The rest of a sentence that has named the status. */
export function adviceFor(result: Result): string {
  if (result.status === "failure") return `. ${result.message}`;
  if (result.status === "infeasible") return "; findConflict(model) says why.";
  if (result.status === "limit") return result.best ? "; its best point is in result.best." : ", with no point found.";
  return ": the objective improves without end. Variables are free unless they are given bounds.";
}

/** The optimum, or the best point before a limit. */
export function solutionOf(result: Result): Solution | undefined {
  return result.status === "optimal" ? result : result.status === "limit" ? result.best : undefined;
}

function buildVerdict(model: Model, problem: Problem, answer: Answer): Solved {
  if (answer.status === "limit") {
    return answer.values
      ? { status: "limit", best: buildSolution(model, problem, answer.values) }
      : { status: "limit" };
  }
  if (answer.status === "failure") return { ...answer };
  if (answer.status !== "optimal") return buildNoOptimum(model, problem, answer);
  const { values, duals } = answer;
  const requireDuals = (): Float64Array => {
    if (duals) return duals;
    const cause = problem.logic ? describeLogic(problem.logic, layoutOf(model, problem)) : "integer variables";
    const relaxation = problem.logic ? "" : ", or call model.relax() and solve again";
    throw new UnsupportedError(
      `A model with ${cause} has no duals; get them with its choices fixed from solveFixed(model, result)${relaxation}.`,
    );
  };
  let reduced = answer.reducedCosts;
  return {
    status: "optimal",
    ...buildSolution(model, problem, values, duals),
    dual: unary("dual", (constraint) => requireDuals()[rowOfConstraint(model, problem, constraint as Constraint)]),
    reducedCost: unary(
      "reducedCost",
      (variable) => (reduced ??= reducedCosts(problem, values, requireDuals()))[columnOf(model, problem, variable)],
    ),
  };
}

/** Where a result without an optimum keeps its certificate by name, for `JSON.stringify` and the command. */
const CERTIFICATE = Symbol("certificate");

/** `{ farkas }` or `{ ray }` by name, or nothing if the result has neither. */
export function namedCertificate(result: Result): Partial<Record<"farkas" | "ray", Record<string, number>>> {
  return (result as { [CERTIFICATE]?: () => object })[CERTIFICATE]?.() ?? {};
}

const NO_CERTIFICATE = {
  farkas:
    "This result has no Farkas vector: its proof rests on integrality, logic, implied bounds, generated rows or " +
    "implicit blocks, or a limit came first. findConflict(model) names constraints that cannot all hold.",
  ray: "This result has no ray: its proof rests on logic or implicit blocks, or a limit came first.",
};

function buildNoOptimum(
  model: Model,
  problem: Problem,
  answer: Answer & { status: "infeasible" | "unbounded" },
): Solved {
  const layout = layoutOf(model, problem);
  const [name, entries, nameAt, indexOf] =
    answer.status === "infeasible"
      ? (["farkas", answer.farkas?.subarray(0, layout.constraintCount), layout.row, rowOfConstraint] as const)
      : (["ray", answer.ray?.subarray(0, layout.variableCount), layout.column, columnOf] as const);
  const largest = (entries && maxNorm(entries)) || 1;
  const entryAt = (index: number): number => {
    // Adding 0 turns −0 into 0.
    if (entries) return entries[index] / largest + 0;
    throw new UnsupportedError(NO_CERTIFICATE[name]);
  };
  const result = { status: answer.status } as Solved;
  // Neither is enumerable, so that the result stays plain data that can be compared, or posted to a worker.
  return Object.defineProperties(result, {
    [name]: { value: unary(name, (handle: never) => entryAt(indexOf(model, problem, handle, name))) },
    [CERTIFICATE]: { value: () => entries && { [name]: byName(entries.length, nameAt, entryAt) } },
  });
}

function buildPoint(
  model: Model,
  problem: Problem,
  values: Float64Array,
  duals?: Float64Array,
): Omit<Solution, "slack"> {
  const layout = layoutOf(model, problem);
  const choices = layout.choicesAt(values);
  const at = new Evaluator((column) => values[columnOf(model, problem, variableAt(model.store, column))], choices);
  return {
    ...printable(layout, values, duals),
    ...{ [POINT]: { model, values: values.subarray(0, layout.variableCount), choices } satisfies Point },
    objective: objectiveValue(problem, values),
    value: unary("value", (operand) => {
      refuseFamily(operand, "value");
      return evaluate(requireOwn(model.store, toExpression(operand as Operand, "value")), at);
    }),
  };
}

function buildSolution(model: Model, problem: Problem, point: Float64Array, duals?: Float64Array): Solution {
  const values = layoutOf(model, problem).withExactHelpers(point);
  let activity: Sums | undefined;
  let sides: Problem | undefined;
  return {
    ...buildPoint(model, problem, values, duals),
    slack: unary("slack", (constraint) => {
      const row = rowOfConstraint(model, problem, constraint);
      activity ??= rowActivity(problem, values);
      sides ??= inCaseOf(problem, values);
      const [above, below] = [activity.minus(row, sides.rowLower[row]), -activity.minus(row, sides.rowUpper[row])];
      return Math.max(0, Math.min(above, below));
    }),
  };
}

export function rowOfConstraint(model: Model, problem: Problem, constraint: Constraint, reader = "dual"): number {
  refuseFamily(constraint, reader);
  if (!(constraint instanceof Constraint)) throw new ModelError("Expected a constraint, as model.constrain returns.");
  if (constraint.store !== model.store) throw new ModelError(`${constraint.name} belongs to another model.`);
  const row = layoutOf(model, problem).rowOf(constraint.id);
  if (row >= 0) return row;
  throw new ModelError(
    `${constraint.name} was ${constraint.index < 0 ? "not in the model at" : "added after"} this solve.`,
  );
}

export function columnOf(model: Model, problem: Problem, variable: Variable, reader = "reducedCost"): number {
  refuseFamily(variable, reader);
  if (!(variable instanceof Variable)) throw new ModelError("Expected a single variable.");
  requireOwn(model.store, variable);
  if (variable.index < layoutOf(model, problem).variableCount) return variable.index;
  throw new ModelError(`${variable.name} was added after this solve.`);
}

function refuseFamily(given: unknown, example: string): void {
  if (!isList(given)) return;
  throw new ModelError(
    `To read all of ${formatValue(given)}, pass the reader to its map, as in .map(result.${example}).`,
  );
}

import { type Proof, PROOFS } from "../backends/answer.js";
import type { RowGenerator } from "../backends/catalog.js";
import type { OpenSolver } from "../backends/open-solver.js";
import type { DirectOptions } from "../backends/options.js";
import { POINT, type Point, type Solution, type Solved } from "../backends/result.js";
import { ModelError } from "../errors.js";
import { Collector, evaluate } from "../model/algebra/collector.js";
import { Expression, Flat, type Operand, Relation, toExpression, variableAt } from "../model/algebra/expression.js";
import { Evaluator } from "../model/algebra/form.js";
import { formatValue } from "../model/algebra/format.js";
import { Constraint, constraintAt } from "../model/constraint.js";
import { itemsOf } from "../model/interop/lists.js";
import { printable } from "../model/interop/printable.js";
import { Layout } from "../model/layout.js";
import { Model } from "../model/model.js";
import { requireOwn } from "../model/storage/additions.js";
import type { Store } from "../model/store.js";
import { Clock } from "../numeric/clock.js";
import { openSolver } from "../rows/solve-direct.js";
import { isList, unary } from "../schema/calls.js";

/** An expression of one model, read as the same function of the variables of its copy. */
class Moved extends Expression {
  constructor(
    private readonly inner: Expression,
    store: Store,
  ) {
    super(store, inner.degree, 1 + inner.size);
  }

  expand(weight: number, collector: Collector): void {
    collector.defer(this.inner, weight);
  }
}

/**
 * A copy of a caller's model that a driver edits and solves again and again, under one time limit. Each solve compiles
 * it afresh, because a big-M may depend on the objective. Its plans are read with the handles of the caller's model.
 */
export class WorkingCopy {
  readonly model: Model;
  /** The weakest proof among the solves so far, if they had integers. */
  proof: Proof | undefined;
  private readonly solver: OpenSolver;
  private readonly variableCount: number;
  private readonly nextId: number;
  private clock: Clock | undefined;

  constructor(
    private readonly original: Model,
    private readonly options: DirectOptions,
  ) {
    if (!(original instanceof Model)) throw new ModelError("Expected a Model.");
    this.model = original.copy();
    this.variableCount = original.store.columnCount;
    this.nextId = original.store.rows.nextId;
    const [lazy, cuts] = [options.lazy, options.cuts].map((generator) => generator && this.moveGenerator(generator));
    this.solver = openSolver(this.model, { ...options, lazy, cuts, start: undefined });
  }

  /** The caller's expression, in the copy. */
  expression(operand: Operand, reader: string): Expression {
    return new Moved(requireOwn(this.original.store, toExpression(operand, reader)), this.model.store);
  }

  /** The caller's constraint, in the copy. */
  constraint(given: Constraint): Constraint {
    if (!(given instanceof Constraint)) {
      throw new ModelError(`Expected a constraint, as model.constrain returns, not ${formatValue(given)}.`);
    }
    if (given.store !== this.original.store) throw new ModelError(`${given.name} belongs to another model.`);
    if (given.id >= this.nextId) throw new ModelError(`${given.name} was added after this solve.`);
    return constraintAt(this.model.store, given.id);
  }

  /** Keeps the arguments of an objective's `piecewise` functions in their domains, also while another is optimized. */
  keepDomains(objective: Expression): void {
    const pieces = new Set(new Collector(objective).pieces?.keys());
    for (const { parts, segments } of pieces) {
      for (const part of parts) for (const inner of part.pieces?.keys() ?? []) pieces.add(inner);
      if (!segments) continue;
      const argument = new Flat(parts[0].constant, parts[0], this.model.store);
      this.model.constrain(argument.between(segments[0].from, segments[segments.length - 1].to));
    }
  }

  /** Solves the copy as it stands. The time limit counts from the first call. */
  async solve(start?: Solution): Promise<Solved> {
    const clock = (this.clock ??= new Clock(this.options));
    if (await clock.shouldStop()) return { status: "limit" };
    const result = await this.solver.solve({ timeLimit: clock.remaining.timeLimit, start: start ?? [] });
    this.proof = PROOFS.findLast((proof) => proof === this.proof || proof === result.proof);
    return result;
  }

  /** A solution of the copy, as one of the caller's model. */
  plan(solution: Solution, objective = solution.objective): Solution {
    const slack = unary("slack", (constraint: Constraint) => solution.slack(this.constraint(constraint)));
    return { ...this.point(solution), objective, slack };
  }

  /** The values of a point of the copy, under the variables of the caller's model. */
  point(given: Pick<Solution, "value">): Pick<Solution, "value"> {
    const { original, variableCount } = this;
    const point = (given as typeof given & { [POINT]: Point })[POINT];
    const values = point.values.subarray(0, variableCount);
    const at = new Evaluator((column) => {
      if (column < variableCount) return values[column];
      throw new ModelError(`${variableAt(original.store, column).name} was added after this solve.`);
    }, point.choices);
    return {
      ...printable(new Layout(original.store, variableCount, 0), values),
      ...{ [POINT]: { ...point, model: original, values } satisfies Point },
      value: unary("value", (operand) =>
        evaluate(requireOwn(original.store, toExpression(operand as Operand, "value")), at),
      ),
    };
  }

  dispose(): void {
    this.solver.dispose();
  }

  /** What is not a list of comparisons is passed on, for the solve to refuse in its own words. */
  private moveGenerator(generator: RowGenerator): RowGenerator {
    const move = (given: Relation): Relation =>
      given instanceof Relation
        ? new Relation(this.expression(given.expression, "lazy"), given.lower, given.upper, given.logic)
        : given;
    return async (value) => {
      const found = await generator(unary("value", (operand: Operand) => value(this.expression(operand, "value"))));
      return isList(found) ? Array.from(itemsOf(found), move) : found;
    };
  }
}

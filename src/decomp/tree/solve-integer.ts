import type { Answer } from "../../backends/answer.js";
import { refuseUnsupported } from "../../backends/bridges/solve-bridged.js";
import { solveWithLogic } from "../../backends/integer/solve-logic.js";
import { withIntegerBounds } from "../../backends/integer/integrality.js";
import { withoutIntegerValue } from "../../backends/integer/solve-integer.js";
import { buildResult, type Solved } from "../../backends/result.js";
import { senseSign } from "../../model/algebra/objective.js";
import { layoutOf, withLayout } from "../../model/layout.js";
import type { Problem } from "../../model/problem.js";
import { filled } from "../../numeric/vectors.js";
import { partition } from "../blocks/partition.js";
import { resultAt } from "../form/expansion.js";
import type { DecomposeOptions } from "../options.js";
import type { DecomposedResult } from "../result.js";
import type { Task } from "../task.js";
import { branchAndPrice, type Searched } from "./branch-and-price.js";

/** Solves a model with integers, logic or whole implicit weights by branch-and-price. */
export async function solveIntegerByBlocks(
  task: Task,
  options: DecomposeOptions,
  start?: Float64Array,
): Promise<Solved<DecomposedResult>> {
  const { model, plain, direct, trace, rowBlocks } = task;
  // Whole implicit weights make an integer program even of a model without integer variables.
  const problem = { ...task.problem, integer: task.problem.integer ?? new Uint8Array(task.problem.cost.length) };
  // The backend needs room only for a block at a time.
  const capabilities = { ...plain.backend.capabilities, maxCells: undefined };
  refuseUnsupported({ ...plain.backend, name: plain.backend.name, capabilities }, problem, plain.settings, trace.names);
  const unknown = -senseSign(problem.sense) * Infinity;
  let searched: Omit<Searched, "answer"> = { counts: { rounds: 0, columns: 0, nodes: 0, rootBound: unknown } };

  async function search(given: Task, guess: Float64Array | undefined): Promise<Answer> {
    const rounded = options.implicitBlocks?.length
      ? withIntegerColumnBounds(given.problem)
      : withIntegerBounds(given.problem);
    if (!rounded) return withoutIntegerValue(plain.backend.name, trace);
    const { answer, ...rest } = await branchAndPrice({ ...given, problem: rounded }, options, guess);
    searched = rest;
    return answer;
  }

  const answer = problem.logic
    ? await solveWithLogic(direct.with({ start, gap: options.gap }), problem, trace, {
        blocks: rowBlocks,
        search(solver, { problem: restated, blocks, embed }) {
          const milp = withLayout(restated, layoutOf(model, problem));
          const parts = partition(milp, blocks(rowBlocks));
          return search(
            { ...task, problem: milp, restates: { problem, embed }, partition: parts },
            solver.settings.start,
          );
        },
      })
    : await search({ ...task, problem }, start);

  const { point, counts } = searched;
  const result =
    point && options.implicitBlocks?.length && (answer.status === "optimal" || answer.status === "limit")
      ? resultAt(model, problem, point, answer)
      : { ...buildResult(model, problem, answer), weights: new Map() };
  return { ...result, ...counts, bound: result.bound ?? (result.status === "infeasible" ? -unknown : unknown) };
}

/** Implicit columns may add anything to a row, so only the bounds of variables can be rounded. */
function withIntegerColumnBounds(problem: Problem): Problem | undefined {
  const { rowLower, rowUpper } = problem;
  const free = { rowLower: filled(rowLower.length, -Infinity), rowUpper: filled(rowLower.length, Infinity) };
  const rounded = withIntegerBounds({ ...problem, ...free });
  return rounded && { ...rounded, rowLower, rowUpper };
}

import type { Answer } from "../../backends/answer.js";
import { Incumbent } from "../../backends/integer/incumbent.js";
import { solveInteger } from "../../backends/integer/solve-integer.js";
import { completeStart } from "../../backends/integer/start.js";
import { withProgress } from "../../backends/progress.js";
import type { Solver } from "../../backends/solver.js";
import { type Trace, UNPROVEN } from "../../backends/trace.js";
import { filled } from "../../numeric/vectors.js";
import { type WrittenOut, writeOut } from "../form/expansion.js";
import { transform } from "../form/transform.js";
import type { DecomposeOptions } from "../options.js";
import { ColumnFamily } from "../pricers/implicit-block.js";
import { OVERTAKEN } from "../race.js";
import type { DecomposedResult } from "../result.js";
import type { Task } from "../task.js";
import { linearRelaxation } from "./linear-relaxation.js";
import type { Inheritance } from "./node.js";
import { Program } from "./program.js";
import { Relaxation } from "./relaxation.js";
import { Tally, type TreeIncumbent } from "./tally.js";
import { TreeSearch } from "./tree-search.js";

/*
 * Branch-and-price (Barnhart, Johnson, Nemhauser, Savelsbergh and Vance, 1998). It takes an integer program with blocks,
 * and gives its best verified point and a Lagrangian bound. Each node is a set of tighter bounds, and its relaxation is
 * solved by column generation. A direct solve races it, and goes on alone if the tree ends without a proof.
 */

export interface Searched {
  readonly answer: Answer;
  /** The point of the answer, with the implicit columns that it uses. */
  readonly point?: WrittenOut;
  readonly counts: Pick<DecomposedResult, "rounds" | "columns" | "nodes" | "rootBound">;
}

/** Solves an integer program along its blocks. `start` is a point of it, with NaN where a value is not known. */
export async function branchAndPrice(task: Task, options: DecomposeOptions, start?: Float64Array): Promise<Searched> {
  const { problem, plain, direct, race, trace } = task;
  const transformed = transform(task, options, "unit cost");
  const { working, families } = transformed;
  const isExplicit = families.length === 0;
  const incumbent: TreeIncumbent = new Incumbent(direct, writeOut(problem, families, NO_POINT), {
    gap: options.gap,
    scale: { origin: problem.offset, unit: working.objectiveUnit },
    implicit: isExplicit ? undefined : { hasIntegerCosts: families.every(({ hasIntegerCosts }) => hasIntegerCosts) },
  });
  if (!isExplicit) incumbent.restOn("trusted");
  const tally = new Tally(incumbent, task, options);
  const program = new Program(transformed, task, (proof) => incumbent.restOn(proof));
  const relaxation = new Relaxation(program, task, incumbent, tally, options.stabilization ?? "smoothing");
  const search = new TreeSearch(program, relaxation, incumbent, tally, race);
  let wasStopped = false;
  let first: Inheritance = { bound: -Infinity, columns: [] };

  /** The backend's own search of a problem that was written out, from the best point. */
  async function searchDirectly(solver: Solver, record: Trace, from = incumbent.best): Promise<Answer> {
    const setting = from ?? { problem, implicit: [] };
    const answer = await withProgress(
      ({ objective, bound }) => tally.noteRival(isExplicit ? { objective, bound } : { objective }),
      (onProgress) => {
        const settings = { gap: options.gap, start: incumbent.best && from?.values, onProgress };
        return solveInteger(solver.with(settings), setting.problem, record);
      },
    );
    if ("values" in answer && answer.values) incumbent.take(answer.values, setting);
    // What holds among some implicit columns says nothing of the others.
    if (isExplicit || answer.status === "unbounded") incumbent.claimFrom(answer);
    tally.noteRival(undefined);
    wasStopped = answer.status === "limit";
    return incumbent.answer.status === "limit" && answer.status === "failure" ? answer : incumbent.answer;
  }

  /** Searches among the implicit columns of the root and those that any node used. */
  async function searchGenerated(): Promise<void> {
    for (const { owner, proposal } of search.root?.columns ?? [])
      if (owner instanceof ColumnFamily) owner.keep(proposal);
    const { best } = incumbent;
    const own = problem.cost.length;
    const used = best?.implicit.map((it, k) => ({ ...it, weight: best.values[own + k] })) ?? [];
    const spare = families.flatMap((family) =>
      Array.from(family.kept.values(), (proposal) => ({ family, proposal, weight: 0 })),
    );
    const values = best?.values.subarray(0, own) ?? filled(own, 0);
    const from = writeOut(problem, families, { values, implicit: [...used, ...spare] });
    if ((await searchDirectly(direct, trace.part("generated columns"), from)).status === "unbounded") return;
    trace.begin(plain.backend.name, "bound");
    if (incumbent.proof) trace.accept("optimal, by the Lagrangian bound");
    else trace.reject("a better point may use columns that were not generated");
  }

  async function handOver(reason: string): Promise<void> {
    trace.reject(reason);
    await (isExplicit ? race.handOver() : searchGenerated());
  }

  async function decompose(): Promise<void> {
    trace.begin(plain.backend.name, "branch-and-price");
    trace.log?.(program.summary);
    const guess = start && (await completeStart(direct, problem, start));
    if (guess) await incumbent.offer(guess);
    const linear = isExplicit ? await linearRelaxation(program, direct) : first;
    if (linear === "unbounded") return handOver("its relaxation is unbounded");
    if (linear === "infeasible") {
      incumbent.raise(Infinity);
      return trace.accept("infeasible, even without integrality");
    }
    first = linear;
    const ending = await search.run(first);
    const { status } = incumbent.answer;
    // The tree's bound may have proved a point at which the direct solve was stopped.
    if (race.isOvertaken && !wasStopped) trace.reject(OVERTAKEN);
    else if (status !== "limit") trace.accept(`${status}, ${REASONS[status]}`);
    else if (ending === "limit") trace.reject(UNPROVEN.limit);
    else await handOver(ending === "ended" ? "it left branches open" : "its master is unbounded");
  }

  try {
    await race.run(isExplicit ? searchDirectly : undefined, trace, decompose);
    tally.report();
    const { rounds, columns, nodes } = tally;
    const rootBound = incumbent.objectiveAt((search.root ?? first).bound);
    // A direct solve that fails leaves the tree's point and bound standing, if there is a point.
    const isEmptyHanded = incumbent.answer.status === "limit" && !incumbent.best && !race.expired;
    const answer = isEmptyHanded && race.answer?.status === "failure" ? race.answer : incumbent.answer;
    return { answer, point: incumbent.best, counts: { rounds, columns, nodes, rootBound } };
  } finally {
    program.dispose();
  }
}

const NO_POINT = { values: new Float64Array(), implicit: [] };

const REASONS = {
  optimal: "by its point on the whole model and the Lagrangian bound",
  infeasible: "by closing every branch",
  unbounded: "by a whole point and a ray",
};

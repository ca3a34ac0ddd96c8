import { casesOf } from "../../model/logic/cases.js";
import { type Logic, NO_LOGIC, partsOf } from "../../model/logic/logic.js";
import type { Problem } from "../../model/problem.js";
import { forEachEntry } from "../../numeric/sparse.js";
import type { Answer } from "../answer.js";
import { feasibilityFault } from "../verify/feasibility.js";
import type { Incumbent } from "./incumbent.js";

/** A relaxed point this near to whole numbers is worth rounding. */
const NEARLY_INTEGER = 1e-3;

/** A checked answer to a relaxation of a node. If that is unbounded, `blame` is a part of the logic that it left out. */
export type Relax = (node: Problem) => Promise<Answer & { readonly blame?: Logic }>;

interface Node {
  readonly problem: Problem;
  /** No point of it costs less. */
  readonly bound: number;
}

/**
 * A depth-first search that needs neither a big-M nor an integrality tolerance. It takes a problem with integers or logic,
 * and a way to solve a relaxation of it. Where the relaxed point is fractional it branches on the variable, and where it
 * breaks the logic on the cases of that. Its points and its bound go to the incumbent.
 */
export class BranchAndBound {
  nodes = 0;
  private readonly open: Node[];
  /** The largest coefficient of each integer column, by which a fraction of it leaks into the rows. */
  private readonly leverage: Float64Array;
  /** The least bound of the nodes that were left although they may hold a better point. */
  private unresolved = Infinity;
  private isStuck = false;

  constructor(
    private readonly incumbent: Incumbent,
    private readonly relax: Relax,
    problem = incumbent.problem,
  ) {
    this.open = [{ problem, bound: -Infinity }];
    this.leverage = problem.cost.map(() => 1);
    forEachEntry(problem.matrix, (_, j, entry) => (this.leverage[j] = Math.max(this.leverage[j], Math.abs(entry))));
  }

  /** Goes on until `isEnough`, or until a relaxation gives no answer. Returns whether its own bound is a proof. */
  async advance(isEnough: () => boolean): Promise<boolean> {
    const { incumbent, open } = this;
    while (!this.isStuck && !incumbent.isUnbounded && !isEnough()) {
      const node = open.pop();
      if (!node) break;
      if (!this.closes(node.bound)) await this.explore(node);
      incumbent.raise(this.bound);
    }
    return incumbent.isUnbounded || this.bound >= incumbent.target;
  }

  private get bound(): number {
    // Bounds only rise along a path, so the oldest open node has the least.
    return Math.min(this.unresolved, this.open.at(0)?.bound ?? Infinity);
  }

  private closes(bound: number): boolean {
    if (bound < this.incumbent.target) return false;
    this.unresolved = Math.min(this.unresolved, bound);
    return true;
  }

  private async explore({ problem, bound: inherited }: Node): Promise<void> {
    const { incumbent } = this;
    this.nodes++;
    const relaxed = await this.relax(problem);
    if ("proof" in relaxed) incumbent.restOn(relaxed.proof);
    if (relaxed.status === "infeasible") return;
    let bound = inherited;
    let children: Problem[] | undefined;
    if (relaxed.status === "optimal") {
      const { values } = relaxed;
      bound = Math.max(bound, relaxed.bound === undefined ? incumbent.costOf(values) : incumbent.costAt(relaxed.bound));
      if (this.closes(bound)) return;
      const fractions = values.map((value, j) => (problem.integer?.[j] ? Math.abs(value - Math.round(value)) : 0));
      if (fractions.every((fraction) => fraction < NEARLY_INTEGER)) await incumbent.offer(values);
      children = this.byFraction(problem, values, fractions) ?? byBrokenLogic(problem, values);
      if (!children && incumbent.isAsGoodAs(bound)) return;
    } else if (relaxed.status === "unbounded") children = relaxed.blame && casesOf(problem, relaxed.blame);
    else if (relaxed.status === "failure" && !problem.logic) children = byAnySwitch(problem);

    if (children) return void this.open.push(...children.reverse().map((child) => ({ problem: child, bound })));
    this.unresolved = Math.min(this.unresolved, bound);
    this.isStuck = bound < incumbent.target;
  }

  private byFraction(problem: Problem, values: Float64Array, fractions: Float64Array): Problem[] | undefined {
    const leaks = fractions.map((fraction, j) => fraction * this.leverage[j]);
    const column = leaks.reduce((worst, leak, j) => (leak > leaks[worst] ? j : worst), 0);
    return leaks[column] > 0 ? around(problem, column, values[column]) : undefined;
  }
}

/** The cases of the first part of the logic that the point breaks. */
function byBrokenLogic(problem: Problem, values: Float64Array): Problem[] | undefined {
  const broken = partsOf(problem.logic ?? NO_LOGIC).find((logic) => feasibilityFault({ ...problem, logic }, values));
  return broken && casesOf(problem, broken);
}

/** With fewer switches left open, an LP that failed may yet be solved. */
function byAnySwitch(problem: Problem): Problem[] | undefined {
  const { lower, upper, integer } = problem;
  const column = lower.findIndex((least, j) => integer?.[j] === 1 && upper[j] - least === 1);
  return column < 0 ? undefined : around(problem, column, lower[column] + 1 / 2);
}

/** The two sides of a fractional value, the nearer one first. */
function around(problem: Problem, column: number, value: number): Problem[] {
  const down = { ...problem, upper: problem.upper.with(column, Math.floor(value)) };
  const up = { ...problem, lower: problem.lower.with(column, Math.ceil(value)) };
  return Math.round(value) > value ? [up, down] : [down, up];
}

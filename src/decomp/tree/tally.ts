import type { Incumbent } from "../../backends/integer/incumbent.js";
import { relativeGap } from "../../backends/progress.js";
import type { WrittenOut } from "../form/expansion.js";
import type { DecomposeOptions } from "../options.js";
import type { Task } from "../task.js";

/** A solver's objective is taken to meet a bound within this share of it. */
const SAME_OBJECTIVE = 1e-9;

/** The incumbent of branch-and-price. Its costs are those of the working problem, and its points may use implicit columns. */
export type TreeIncumbent = Incumbent<Omit<WrittenOut, "values">>;

/** Counts the work of branch-and-price, and reports its progress. */
export class Tally {
  rounds = 0;
  columns = 0;
  nodes = 0;
  /** What a direct solve that is running says of its best point and its bound. */
  private rival: Parameters<TreeIncumbent["progress"]>[0];
  private loggedCost = Infinity;

  constructor(
    private readonly incumbent: TreeIncumbent,
    private readonly task: Pick<Task, "race" | "trace">,
    private readonly options: DecomposeOptions,
  ) {}

  get roundsLeft(): number {
    return (this.options.maxRounds ?? Infinity) - this.rounds;
  }

  countRound(columns: number): void {
    this.rounds++;
    this.columns += columns;
    this.report();
  }

  noteRival(state: Tally["rival"]): void {
    this.rival = state;
    this.report();
  }

  report(): void {
    const { incumbent, rival, rounds, columns, nodes } = this;
    const { race, trace } = this.task;
    if (incumbent.cost < this.loggedCost) {
      trace.log?.(`node ${nodes}  a point with the objective ${incumbent.objectiveAt(incumbent.cost)}`);
      this.loggedCost = incumbent.cost;
    }
    // The rival may have the point, and the tree the bound that proves it.
    const joint = incumbent.progress({ objective: rival?.objective });
    const isProved = relativeGap(joint.objective, joint.bound) <= Math.max(this.options.gap ?? 0, SAME_OBJECTIVE);
    if (rival && isProved) race.endTurn();

    const { objective, bound } = incumbent.progress(rival);
    const phase = Number.isFinite(objective) ? "optimality" : "feasibility";
    const gap = relativeGap(objective, bound);
    this.options.onProgress?.({ phase, round: rounds, objective, bound, gap, columns, nodes, seconds: race.seconds });
  }
}

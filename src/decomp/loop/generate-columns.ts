import type { Clock } from "../../numeric/clock.js";
import type {
  ColumnSet,
  Decomposition,
  Label,
  LoopState,
  Master,
  MasterOutcome,
  MasterSolution,
  Pricing,
  Stabilization,
} from "./roles.js";

/*
 * Column generation (Dantzig and Wolfe, 1960). It takes a master and a way to price at its duals. It gives the best
 * master solution, and the duals with the best Lagrangian bound. LPs, the nodes of an integer program and fits all use
 * this loop.
 */

/** The loop gives up after more than this many rounds in a row without new columns or progress. */
const MAX_STALLS = 3;

export interface Round {
  readonly round: number;
  readonly lower: number;
  readonly upper: number;
  readonly gap: number;
  /** How many columns have been generated. */
  readonly columns: number;
}

export interface LoopOptions {
  readonly stabilization: Stabilization;
  readonly gap: number;
  readonly maxRounds?: number;
  readonly clock: Clock;
  readonly onRound?: (round: Round) => void;
}

/**
 * "converged": the gap is closed. "stalled": it is open, but no column improves the master.
 * The others are the master's own statuses.
 */
type Ending = "converged" | "stalled" | Exclude<MasterOutcome<Label>["status"], "solved">;

export interface LoopResult<L extends Label> extends Round {
  readonly status: Ending;
  /** The master solution behind `upper`, and the duals behind `lower`. */
  readonly incumbent?: MasterSolution<L>;
  readonly center?: Float64Array;
}

/** Dantzig–Wolfe column generation: solve the master, price the blocks, and repeat until the two bounds meet. */
export async function generateColumns<L extends Label>(
  master: Master<L>,
  decomposition: Decomposition<L>,
  options: LoopOptions,
): Promise<LoopResult<L>> {
  const loop = new Loop(master, decomposition, options);
  const status = await loop.run();
  return { status, ...loop.report, incumbent: loop.incumbent, center: loop.state.center };
}

class Loop<L extends Label> {
  incumbent: MasterSolution<L> | undefined;
  state: LoopState;
  private round = 0;

  constructor(
    private readonly master: Master<L>,
    private readonly decomposition: Decomposition<L>,
    private readonly options: LoopOptions,
  ) {
    this.state = { lower: -Infinity, upper: Infinity, scale: 1, gap: Infinity, goal: options.gap, stalls: 0 };
    this.update({ ...decomposition.known, priced: decomposition.known?.center });
  }

  get report(): Round {
    const { lower, upper, gap } = this.state;
    return { round: this.round, lower, upper, gap, columns: this.master.generated };
  }

  async run(): Promise<Ending> {
    const { decomposition, master } = this;
    const { clock, maxRounds = Infinity } = this.options;
    if (decomposition.guess) master.add((await this.price(decomposition.guess)).columns);

    while (!this.converged) {
      if (this.state.stalls > MAX_STALLS) return "stalled";
      if (this.round >= maxRounds || (await clock.shouldStop())) return "limit";
      const before = this.state;
      const outcome = await clock.time("master", () => master.solve(before));
      if (outcome.status !== "solved") return outcome.status;
      const { solution } = outcome;
      this.round++;
      this.improveUpper(solution);
      await clock.pause();
      const added = await this.addColumns(solution.duals);
      this.options.onRound?.(this.report);

      if (this.converged || (await clock.shouldStop())) continue;
      const hasChanged = master.revise(solution, this.state, { added, before });
      this.update({ stalls: added > 0 || hasChanged || this.state.gap < before.gap / 2 ? 0 : before.stalls + 1 });
    }
    return "converged";
  }

  private get converged(): boolean {
    const { gap, goal, lower, upper } = this.state;
    return gap <= goal || this.decomposition.isSettled?.(lower, upper) === true;
  }

  private update(changes: Partial<LoopState>): void {
    const state = { ...this.state, ...changes };
    const { lower, upper } = state;
    const scale = this.decomposition.scale(lower, upper);
    const gap = Number.isFinite(upper - lower) ? Math.max(0, upper - lower) / scale : Infinity;
    this.state = Object.assign(state, { scale, gap });
  }

  private improveUpper(solution: MasterSolution<L>): void {
    const upper = this.decomposition.evaluate(solution);
    if (!(upper < this.state.upper)) return;
    this.update({ upper });
    this.incumbent = solution;
  }

  private async addColumns(duals: Float64Array): Promise<number> {
    const { stabilization, clock } = this.options;
    let added = 0;
    for (const point of stabilization.pricingPoints(duals, this.state.center)) {
      if (this.converged) break;
      const { columns, subgradient } = await this.price(point);
      stabilization.observe?.(subgradient);
      await clock.pause();
      added += this.master.add(columns, duals);
      if (added > (stabilization.mispriceShare ?? 0) * columns.cost.length) break;
    }
    return added;
  }

  private async price(point: Float64Array): Promise<Pricing<ColumnSet<L>>> {
    const pricing = await this.options.clock.time("pricing", () => this.decomposition.price(point));
    const { bound, duals } = pricing;
    this.update(bound > this.state.lower ? { priced: duals, lower: bound, center: duals } : { priced: duals });
    return pricing;
  }
}

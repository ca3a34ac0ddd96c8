import type { Backend, Settings } from "../../backends/backend.js";
import type { Clock } from "../../numeric/clock.js";
import { Master } from "./master.js";
import type { Column, Decomposition, MasterSolution, Stabilization } from "./roles.js";

/** The master is solved only to this share of the current gap. */
const MASTER_ACCURACY = 1 / 3;
/** A round without new columns or progress tightens the master by this factor, at most `MAX_STALLS` times in a row. */
const TIGHTENING = 0.03;
const MAX_STALLS = 3;
/**
 * The master must meet its rows, which proves a bound, once the estimated gap is within `ENDGAME` times the goal, and
 * whenever the proved gap has fallen behind it by `LAG`: the work may be stopped at any time.
 */
const LAG = 16;
const ENDGAME = 4;
/** Otherwise it may miss them by this many times more, which saves a quarter of its iterations. */
const ROW_SLACK = 100;
/** Columns are dropped by leverage each time the estimated gap has fallen to this share, and so finitely often. */
const DROP_PROGRESS = 0.9;
/** Below this gap no idle column is dropped: the last digits need them all. */
const KEEP_ALL_GAP = 1e-3;
/** A pricing point has missed when fewer than this share of its columns improve the master. */
const MISS_SHARE = 0.1;

export interface Round {
  readonly round: number;
  readonly lower: number;
  readonly upper: number;
  readonly gap: number;
  /** How many columns have been generated. */
  readonly columns: number;
}

export interface LoopOptions {
  readonly backend: Backend;
  readonly settings?: Pick<Settings, "algorithm" | "native" | "threads">;
  readonly stabilization: Stabilization;
  readonly gap: number;
  readonly maxRounds?: number;
  readonly clock: Clock;
  readonly onRound?: (round: Round) => void;
}

/**
 * "converged": the gap is closed. "stalled": it is open, but no column improves the master.
 * The last three are the master's own statuses.
 */
type Ending = "converged" | "stalled" | "limit" | "infeasible" | "unbounded" | "undecided";

interface LoopResult<C extends Column> extends Round {
  readonly status: Ending;
  /** The master solution behind `upper`, and the duals behind `lower`. */
  readonly incumbent?: MasterSolution<C>;
  readonly center?: Float64Array;
}

/** Dantzig–Wolfe column generation: solve the master, price the blocks, and repeat until the two bounds meet. */
export async function generateColumns<C extends Column>(
  decomposition: Decomposition<C>,
  options: LoopOptions,
): Promise<LoopResult<C>> {
  const master = await Master.open<C>(options.backend, decomposition.master, options.stabilization.penalty?.columns);
  try {
    const loop = new Loop(decomposition, master, options);
    const status = await loop.run();
    return { status, ...loop.state, incumbent: loop.incumbent, center: loop.center };
  } finally {
    master.dispose();
  }
}

class Loop<C extends Column> {
  incumbent: MasterSolution<C> | undefined;
  center: Float64Array | undefined;
  private round = 0;
  private lower = -Infinity;
  private upper: number;
  private estimate = Infinity;
  private pricedDuals: Float64Array | undefined;
  private gapAtLastDrop = Infinity;
  private roundOfLastDrop: number | undefined;
  private stalls = 0;

  constructor(
    private readonly decomposition: Decomposition<C>,
    private readonly master: Master<C>,
    private readonly options: LoopOptions,
  ) {
    this.upper = decomposition.upper ?? Infinity;
  }

  get state(): Round {
    return { round: this.round, lower: this.lower, upper: this.upper, gap: this.gap, columns: this.master.generated };
  }

  async run(): Promise<Ending> {
    const { decomposition, master } = this;
    const { clock, stabilization, settings, maxRounds = Infinity } = this.options;
    master.add(decomposition.columns);
    if (decomposition.guess) master.add(await this.price(decomposition.guess));

    while (!this.converged) {
      if (this.round >= maxRounds || (await clock.shouldStop())) return "limit";
      const request = { ...settings, ...clock.remaining, absoluteGap: this.masterAccuracy, master: this.hints };
      const outcome = await clock.time("master", () => master.solve(request));
      if (outcome.status !== "solved") return outcome.status;
      const { solution } = outcome;
      this.round++;
      const [gapBefore, lowerBefore] = [this.gap, this.lower];
      const improved = this.improveUpper(solution);
      await clock.pause();
      this.estimate = decomposition.estimate?.(solution) ?? Infinity;
      const added = await this.addColumns(solution.duals);
      this.options.onRound?.(this.state);

      if (this.roundOfLastDrop === this.round - 1 && this.lower === lowerBefore) master.keepMore();
      if (added > 0 && !(await clock.shouldStop())) this.dropColumns(solution, improved);
      const changes = stabilization.penalty?.update(solution.duals, this.center, added === 0);
      if (changes) master.changePenalties(changes);
      this.stalls = added > 0 || changes || this.gap < gapBefore / 2 ? 0 : this.stalls + 1;
      if (this.stalls > MAX_STALLS && !this.converged) return "stalled";
    }
    return "converged";
  }

  private get gap(): number {
    return this.gapTo(this.upper);
  }

  /** The gap that the loop steers by. It cannot end the loop, so it stays above the goal. */
  private get estimatedGap(): number {
    return Math.min(this.gap, Math.max(this.gapTo(this.estimate), this.options.gap));
  }

  private gapTo(upper: number): number {
    const width = upper - this.lower;
    return Number.isFinite(width) ? Math.max(0, width) / this.decomposition.scale(this.lower, this.upper) : Infinity;
  }

  private get converged(): boolean {
    return this.gap <= this.options.gap;
  }

  private get masterAccuracy(): number | undefined {
    if (this.gap === Infinity) return undefined;
    const width = Math.min(this.estimatedGap, 1) * this.decomposition.scale(this.lower, this.upper);
    return width * MASTER_ACCURACY * TIGHTENING ** this.stalls;
  }

  private get hints(): Settings["master"] {
    if (!this.decomposition.estimate) return undefined;
    const isFar = this.stalls === 0 && this.estimatedGap > ENDGAME * this.options.gap;
    return {
      rowSlack: isFar && this.gap < LAG * this.estimatedGap ? ROW_SLACK : 1,
      feasibleDuals: this.pricedDuals,
      wantsLeverage: isFar && this.master.isCrowded,
    };
  }

  /** Dropping only after progress keeps the loop finite even where no column ever comes twice. */
  private dropColumns(solution: MasterSolution<C>, hasImproved: boolean): void {
    if (!solution.leverage) {
      if (hasImproved && this.gap > KEEP_ALL_GAP) this.master.dropIdle(solution);
    } else if (this.estimatedGap < DROP_PROGRESS * this.gapAtLastDrop) {
      this.gapAtLastDrop = this.estimatedGap;
      this.roundOfLastDrop = this.round;
      this.master.dropWeakest(solution.leverage);
    }
  }

  private improveUpper(solution: MasterSolution<C>): boolean {
    const value = this.decomposition.evaluate(solution);
    if (!(value < this.upper)) return false;
    this.upper = value;
    this.incumbent = solution;
    return true;
  }

  private async addColumns(duals: Float64Array): Promise<number> {
    let added = 0;
    for (const point of this.options.stabilization.pricingPoints(duals, this.center)) {
      if (this.converged) break;
      const candidates = await this.price(point);
      await this.options.clock.pause();
      added += this.master.add(candidates, duals);
      if (added > MISS_SHARE * candidates.length) break;
    }
    return added;
  }

  private async price(point: Float64Array): Promise<readonly C[]> {
    const { columns, bound, duals } = await this.options.clock.time("pricing", () => this.decomposition.price(point));
    this.pricedDuals = duals;
    if (bound > this.lower) {
      this.lower = bound;
      this.center = duals;
    }
    return columns;
  }
}

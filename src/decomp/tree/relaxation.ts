import type { Session } from "../../backends/backend.js";
import { openSession } from "../../backends/sessions/open-session.js";
import type { Problem } from "../../model/problem.js";
import { forEachEntry } from "../../numeric/sparse.js";
import { concat, filled, total } from "../../numeric/vectors.js";
import type { Effort } from "../form/master-form.js";
import { type Phase, runPhase } from "../form/run-phase.js";
import { NONE, type PhasesResult, runTwoPhases } from "../form/two-phases.js";
import { boxStep } from "../loop/box.js";
import type { Round } from "../loop/generate-columns.js";
import { selfAdjustingSmoothing } from "../loop/smoothing.js";
import type { StabilizationName } from "../options.js";
import { DenseSession, MOST_DENSE_ROWS } from "../../backends/simplex/session.js";
import type { Task } from "../task.js";
import { NodeForm } from "./node-form.js";
import type { Inheritance, TreeNode, Relaxed } from "./node.js";
import type { Program } from "./program.js";
import { propagate } from "./tighten-node.js";
import type { Tally, TreeIncumbent } from "./tally.js";

/*
 * Column generation in one node. It takes the node with its parent's duals and columns, and gives a Lagrangian bound
 * and a fractional point. A box around those duals keeps the master feasible (Marsten, Hogan and Blankenship, 1975).
 */

/** The relative gap to which a master is solved. */
const GAP = 1e-9;
/** The first box around the duals, as a share of their size. */
const FIRST_WIDTH = 0.05;
/** Each node moves the width of the box by this share toward the distance that its own duals have gone. */
const ADAPTATION = 0.2;

/** What became of a node. Unless it is "solved", it has no point to go on from. */
export type NodeOutcome =
  | ({ readonly status: "solved" } & Relaxed)
  | ({ readonly status: "pruned" | "unbounded" | "undecided" | "limit" } & Inheritance);

export interface NodeRequest {
  /** The root is solved to the end, and a node until its rounded bound is known. In a dive nothing rests on the bound. */
  readonly purpose: "root" | "node" | "dive";
  /** Told each bound that is sure to hold. */
  readonly onBound?: (bound: number) => void;
}

/** Solves the masters of nodes by column generation. */
export class Relaxation {
  /** The largest entry of each linking row, by which duals are brought to one scale. */
  private readonly rowScales: Float64Array;
  /** How far the scaled duals have typically moved from a parent's. */
  private reach: number | undefined;

  constructor(
    private readonly program: Program,
    private readonly task: Pick<Task, "solver" | "plain">,
    private readonly incumbent: TreeIncumbent,
    private readonly tally: Tally,
    private readonly stabilization: StabilizationName,
  ) {
    const scales = filled(program.links.rowLower.length, 0);
    for (const { matrix } of [program.links, ...program.groups.map(({ links }) => links)]) {
      forEachEntry(matrix, (row, _, entry) => (scales[row] = Math.max(scales[row], Math.abs(entry))));
    }
    this.rowScales = scales.map((scale) => scale || 1);
  }

  async solve(given: TreeNode, parent: Inheritance, request: NodeRequest): Promise<NodeOutcome> {
    const node = propagate(this.program, given);
    const form = node && NodeForm.of(this.program, node, this.task.plain.clock);
    if (!form) return { status: "pruned", bound: Infinity, columns: [] };
    if (!this.program.hasUserPricers || request.purpose === "dive")
      return this.generate(form, parent, request, "quick");

    // A user's pricer finds the duals. If it is right, one pricing that does not rest on it then confirms their bound.
    const claim = await this.generate(form, parent, { purpose: request.purpose }, "quick");
    if (claim.bound === Infinity) return claim;
    const ending = { ...claim, bound: parent.bound };
    return claim.status === "limit" ? ending : this.generate(form, ending, request, "proof");
  }

  private async generate(
    form: NodeForm,
    parent: Inheritance,
    request: NodeRequest,
    effort: Effort,
  ): Promise<NodeOutcome> {
    const { incumbent } = this;
    let run = parent.duals && (await this.fromCenter(form, parent, parent.duals, request, effort));
    if (!run || !(run.best || run.status === "limit" || incumbent.cutsOff(run.lower))) {
      run = await this.fromNothing(form, effort === "proof" ? undefined : request.onBound);
      if (effort === "proof" && run.center && run.lower < Infinity) {
        run = { ...run, lower: (await form.price(run.center, 1, effort)).bound };
      }
    }
    const { status, best, center, lower } = run;
    const bound = Math.max(parent.bound, lower);
    const known = { bound, duals: center?.slice(0, form.linkCount), columns: form.passOn(best?.columns ?? []) };
    if (status === "infeasible" || incumbent.cutsOff(bound)) return { ...known, status: "pruned" };
    if (status === "limit" || status === "unbounded") return { ...known, status };
    return best
      ? { ...known, ...form.read(best), lagrangian: lower, status: "solved" }
      : { ...known, status: "undecided" };
  }

  /** With duals to begin at, a box around them keeps the master feasible, and an empty node's bound grows past the cutoff. */
  private async fromCenter(
    form: NodeForm,
    parent: Inheritance,
    duals: Float64Array,
    { purpose, onBound }: NodeRequest,
    effort: Effort,
  ): Promise<PhasesResult> {
    const { incumbent } = this;
    const { backend, settings, clock } = this.task.plain;
    const rowCount = form.master.rowLower.length;
    const first = await form.price(
      concat(duals, filled(rowCount - duals.length, 0)),
      1,
      effort === "quick" ? "exact" : effort,
    );
    const known = { lower: first.bound, center: first.duals };
    if (incumbent.cutsOff(first.bound)) {
      return { ...known, status: "converged", round: 0, columns: 0, upper: Infinity, gap: Infinity };
    }
    const combine: Phase["combine"] = ({ values, columns, weights }) => ({ values, columns: columns.labels, weights });
    const phase: Phase = {
      master: form.master,
      columns: [...first.columns, ...form.inherit(parent.columns)],
      known: first.bound > -Infinity ? known : undefined,
      combine,
      price: (point) => form.price(point, 1, effort),
      evaluate: (solution) => form.objectiveOf(combine(solution)),
      scale: (lower) => Math.max(1, Math.abs(lower)),
      isSettled(lower, upper) {
        const bound = Math.max(lower, parent.bound);
        const cannotRise = upper < Infinity && incumbent.rounded(bound) >= upper - GAP * Math.abs(upper);
        return incumbent.cutsOff(bound) || (purpose !== "root" && cannotRise);
      },
    };
    const open = (master: Problem): Session | Promise<Session> =>
      rowCount <= MOST_DENSE_ROWS ? new DenseSession(master, first.duals) : openSession(backend, master);
    const width = this.reach ?? FIRST_WIDTH * (this.meanSize(duals) || 1);
    const widths = this.rowScales.map((scale) => width / scale);
    const smoothing = this.stabilization === "smoothing" ? selfAdjustingSmoothing() : NONE;
    const result = await runPhase(phase, {
      open,
      settings,
      clock,
      gap: GAP,
      maxRounds: this.tally.roundsLeft,
      stabilization: { ...smoothing, penalty: boxStep(duals, widths, rowCount) },
      onRound: this.reporter(onBound),
    });
    const { status, incumbent: solution, center } = result;
    if (status === "converged" && solution && center && purpose !== "root") {
      const moved = this.meanSize(duals.map((dual, row) => center[row] - dual));
      this.reach = width + ADAPTATION * (Math.max(moved, width / 10) - width);
    }
    // What this master says of its own feasibility is no verdict on the node.
    const isReliable = status === "converged" || status === "stalled" || status === "limit";
    return isReliable ? { ...result, status, best: solution && combine(solution) } : { ...result, status: "undecided" };
  }

  private fromNothing(form: NodeForm, onBound: NodeRequest["onBound"]): Promise<PhasesResult> {
    const { backend, settings, clock } = this.task.solver;
    const report = this.reporter(onBound);
    return runTwoPhases(form, {
      open: (master) => openSession(backend, master),
      settings,
      clock,
      gap: GAP,
      maxRounds: this.tally.roundsLeft,
      stabilization: this.stabilization,
      onRound: (_, round) => report(round),
    });
  }

  private reporter(onBound: NodeRequest["onBound"]): (round: Round) => void {
    let counted = 0;
    return ({ lower, columns }) => {
      onBound?.(lower);
      this.tally.countRound(columns - counted);
      counted = columns;
    };
  }

  private meanSize(duals: Float64Array): number {
    return total(duals.map((dual, row) => Math.abs(dual) * this.rowScales[row])) / Math.max(1, duals.length);
  }
}

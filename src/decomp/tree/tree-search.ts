import type { Clock } from "../../numeric/clock.js";
import { writeOut } from "../form/expansion.js";
import { onComponentBounds } from "./branching/component-bounds.js";
import { type BranchDirection, Pseudocosts } from "./branching/pseudocosts.js";
import { type Branching, type BranchingRule, onBlockVariables, onMasterVariables } from "./branching/rules.js";
import { dive, type Diver } from "./dive.js";
import { fixByBound, propagate } from "./tighten-node.js";
import { type Inheritance, type TreeNode, type Relaxed, rootOf } from "./node.js";
import type { Program } from "./program.js";
import type { NodeOutcome, Relaxation } from "./relaxation.js";
import type { Tally, TreeIncumbent } from "./tally.js";
import { integerPoint } from "./integer-point.js";

/*
 * The tree of branch-and-price. It takes a way to solve a node's relaxation, and gives its points and its bound to the
 * incumbent. It branches by pseudocosts (Bénichou and others, 1971), and dives now and then for a point.
 */

/** Dives may take this share of all rounds. */
const DIVE_SHARE = 0.15;
/** A dive may take this many steps more than the model has rows and columns. */
const SPARE_STEPS = 100;
/** Among identical blocks the bound is seldom far off, and the point is what is hard. There the root's dive backtracks. */
const BACKTRACKING = { depth: 3, discrepancies: 2 };
/** The open nodes may hold this many bounds and duals together, counting some more for each. It is about a gigabyte. */
const OPEN_NODES = { cells: 1e8, overhead: 500 };

interface Open {
  readonly node: TreeNode;
  readonly parent: Inheritance;
  readonly origin?: { readonly branching: Branching; readonly direction: BranchDirection };
}

/** "ended": nothing is left that the tree could, or should, explore. The incumbent says what that proves. */
export type SearchStatus = "ended" | "limit" | "unbounded";

/** A best-first tree search. Among nodes of one rounded bound it goes deep, since that is where points are. */
export class TreeSearch implements Diver {
  root: NodeOutcome | undefined;
  /** The next node is the last. */
  private readonly open: Open[] = [];
  /** The rules of a rank compete. A later rank is asked only if they find nothing to branch on. */
  private readonly ranks: readonly (readonly BranchingRule[])[];
  private readonly pseudocosts = new Pseudocosts();
  /** The least bound of the nodes that could be neither closed nor divided. */
  private unresolved = Infinity;
  private readonly mostOpen: number;
  /** Each step of a dive settles a variable or a row, unless integers without bounds lead it on and on. */
  private readonly mostSteps: number;
  private divingRounds = 0;
  private isStopped = false;

  constructor(
    private readonly program: Program,
    private readonly relaxation: Relaxation,
    private readonly incumbent: TreeIncumbent,
    private readonly tally: Tally,
    private readonly clock: Clock,
  ) {
    this.ranks = [[onMasterVariables(program), onBlockVariables], [onComponentBounds]];
    const { rowCount, columnCount } = program.transformed.working.problem.matrix;
    this.mostSteps = SPARE_STEPS + rowCount + columnCount;
    this.mostOpen = OPEN_NODES.cells / (OPEN_NODES.overhead + rowCount + columnCount);
  }

  async run(start: Inheritance): Promise<SearchStatus> {
    const { incumbent, open } = this;
    open.push({ node: rootOf(this.program), parent: start });
    for (let next = open.pop(); next; next = open.pop()) {
      const { node, parent, origin } = next;
      const others = Math.min(this.unresolved, open.at(-1)?.parent.bound ?? Infinity);
      const onBound = (bound: number): void => incumbent.raise(incumbent.rounded(Math.min(others, bound)));
      onBound(parent.bound);
      if (this.isDone) return "ended";
      if (this.isStopped || (await this.clock.shouldStop())) return "limit";
      if (incumbent.cutsOff(parent.bound)) continue;

      this.tally.nodes++;
      const ending = await this.relaxation.solve(node, parent, { purpose: this.root ? "node" : "root", onBound });
      this.root ??= ending;
      onBound(ending.bound);
      if (ending.status === "limit" || ending.status === "unbounded") return ending.status;
      const gain = Math.min(ending.bound, incumbent.cutoff) - parent.bound;
      if (origin && Number.isFinite(gain)) this.pseudocosts.note(origin.branching, origin.direction, gain);
      if (ending.status === "undecided") this.unresolved = Math.min(this.unresolved, ending.bound);
      const relaxed = await this.harvest(ending);
      if (relaxed) await this.diveFrom(relaxed);
      if (incumbent.isUnbounded) return "unbounded";
      if (relaxed && !incumbent.cutsOff(relaxed.bound)) this.divide(relaxed);
    }
    incumbent.raise(incumbent.rounded(this.unresolved));
    return "ended";
  }

  async explore(node: TreeNode, parent: Relaxed): Promise<Relaxed | undefined> {
    const ending = await this.relaxation.solve(node, parent, { purpose: "dive" });
    this.isStopped ||= ending.status === "limit" || this.clock.expired;
    return this.harvest(ending);
  }

  branch(relaxed: Relaxed): TreeNode | undefined {
    return this.select(relaxed)?.children().up;
  }

  isOver(from: Relaxed): boolean {
    return this.isStopped || this.isDone || this.incumbent.cutsOff(from.bound);
  }

  private get isDone(): boolean {
    return this.root !== undefined && this.incumbent.proof !== undefined;
  }

  /** Offers a node's point if it is whole. Returns the node if it may hold a better one. */
  private async harvest(ending: NodeOutcome): Promise<Relaxed | undefined> {
    if (ending.status !== "solved") return undefined;
    const { working, families } = this.program.transformed;
    for (const { family, proposal } of ending.implicit) family.keep(proposal);
    const point = integerPoint(this.program, ending);
    const written = point && writeOut(working.original, families, point);
    if (written) await this.incumbent.offer(written.values, written);
    return this.incumbent.cutsOff(ending.bound) ? undefined : ending;
  }

  private async diveFrom(relaxed: Relaxed): Promise<void> {
    const { tally, program } = this;
    if (this.divingRounds > DIVE_SHARE * tally.rounds) return;
    const before = tally.rounds;
    await dive(this, relaxed, { steps: this.mostSteps });
    if (relaxed === this.root && program.isSymmetric)
      await dive(this, relaxed, { steps: this.mostSteps, ...BACKTRACKING });
    this.divingRounds += tally.rounds - before;
  }

  private divide(relaxed: Relaxed): void {
    const { incumbent } = this;
    const { bound, duals, columns } = relaxed;
    const branching = this.select(relaxed);
    if (!branching) {
      if (bound < incumbent.cost - incumbent.tolerance) this.unresolved = Math.min(this.unresolved, bound);
      return;
    }
    const { up, down, others } = branching.children();
    const parent = { bound, duals, columns };
    const fix = fixByBound(relaxed, incumbent, this.clock);
    for (const node of others) this.push({ node: fix(node), parent });
    this.push({ node: fix(down), parent, origin: { branching, direction: "down" } });
    this.push({ node: fix(up), parent, origin: { branching, direction: "up" } });
  }

  private select(relaxed: Relaxed): Branching | undefined {
    for (const rules of this.ranks) {
      const best = this.pseudocosts.best(rules.flatMap((rule) => rule(relaxed)));
      if (best) return best;
    }
    return undefined;
  }

  private push(entry: Open): void {
    const { open, incumbent } = this;
    const node = propagate(this.program, entry.node);
    if (!node) return;
    const level = ({ parent }: Open): number => incumbent.rounded(parent.bound);
    open.splice(open.findLastIndex((other) => level(other) >= level(entry)) + 1, 0, { ...entry, node });
    // The worst node is given up. Its bound still counts, so the tree cannot then prove more than that.
    const dropped = open.length > this.mostOpen ? open.shift() : undefined;
    this.unresolved = Math.min(this.unresolved, dropped?.parent.bound ?? Infinity);
  }
}

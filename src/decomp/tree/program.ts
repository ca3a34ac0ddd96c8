import type { Proof } from "../../backends/answer.js";
import { impliedBounds } from "../../model/implied-bounds.js";
import type { Problem } from "../../model/problem.js";
import { total } from "../../numeric/vectors.js";
import type { Subproblem } from "../blocks/explicit-block.js";
import { groupBy, identicalBlocks, type MatchedBlock } from "../blocks/identical.js";
import { boundedIn, type Relaxable } from "../blocks/reduced-costs.js";
import { restrict, withIntegers } from "../blocks/subproblems.js";
import type { BlockData, Transformed } from "../form/transform.js";
import { backendPricer, densePricer } from "../pricers/search-pricers.js";
import { companionsBy } from "../pricers/built-in.js";
import type { ColumnFamily } from "../pricers/implicit-block.js";
import { LpPricer } from "../pricers/lp-pricer.js";
import { inTurn, type Pricer } from "../pricers/pricer.js";
import { type BuiltIn, recognize } from "../pricers/recognize.js";
import type { Task } from "../task.js";

/** Identical blocks of an integer program. */
export interface Group extends Subproblem {
  readonly builtIn?: BuiltIn;
  /** The positions of the integer variables. */
  readonly integers: readonly number[];
}

/** An integer program as branch-and-price sees it: linking rows, and groups of blocks with their pricers. */
export class Program {
  /** The linking rows, over the variables in no block. */
  readonly links: Relaxable;
  readonly groups: readonly Group[];
  readonly families: readonly ColumnFamily[];
  readonly hasUserPricers: boolean;
  /** Most of the integers are in blocks that have identical ones, or in implicit ones. */
  readonly isSymmetric: boolean;
  private readonly lpPricers: LpPricer[] = [];

  constructor(
    readonly transformed: Transformed,
    private readonly task: Pick<Task, "solver" | "plain" | "race">,
    /** Is told what the bound of a pricing rests on, where that is not verified. */
    private readonly restOn: (proof: Proof | undefined) => void,
  ) {
    const { working, partition, blocks, families } = transformed;
    const { masterColumns, linkingRows } = partition;
    const links = withIntegers(restrict(working.problem, masterColumns, linkingRows), working.problem, masterColumns);
    this.links = { ...links, isExact: boundedIn(links) };
    this.families = families;
    this.hasUserPricers = blocks.some(({ custom }) => custom);
    this.groups = identicalBlocks(blocks).flatMap((members) => this.groupsOf(members));
    const inGroups = total(
      this.groups.map(({ parts, integers }) => (parts.length > 1 ? parts.length * integers.length : 0)),
    );
    this.isSymmetric =
      families.some(({ isInteger }) => isInteger) || 2 * inGroups > total(working.problem.integer ?? []);
  }

  /** The blocks by what prices them, for the log. */
  get summary(): string {
    const kindOf = ({ builtIn, region }: Group): string => builtIn?.name ?? (region.integer ? "integer" : "linear");
    const kinds = groupBy(this.groups, kindOf).map((groups) => {
      const count = total(groups.map(({ parts }) => parts.length));
      return `${count} ${kindOf(groups[0])}${count > groups.length ? ` (priced as ${groups.length})` : ""}`;
    });
    if (this.families.length > 0) kinds.push(`${this.families.length} implicit`);
    return `blocks: ${kinds.join(", ") || "none"}; linking constraints: ${this.links.rowLower.length}`;
  }

  dispose(): void {
    for (const lp of this.lpPricers) lp.dispose();
  }

  private groupsOf(members: readonly MatchedBlock<BlockData>[]): Group[] {
    // A user's pricer speaks of the variables of its own block.
    const { block: leader, matching: own } = members.find(({ block }) => block.custom) ?? members[0];
    const { region, links, custom } = leader;
    const implied = impliedBounds(region);
    const box = typeof implied === "string" ? region : implied;
    const integers = [...region.cost.keys()].filter((j) => region.integer?.[j]);
    // Branching counts the blocks on each side of a bound, and a ray would belong to neither.
    if (members.length > 1 && integers.some((j) => box.upper[j] - box.lower[j] === Infinity)) {
      return members.flatMap(({ block }) => this.groupsOf([{ block, matching: [...region.cost.keys()] }]));
    }
    const parts = members.map(({ block: { part }, matching }) => {
      const columns = [...part.columns];
      matching.forEach((position, k) => (columns[own[k]] = part.columns[position]));
      return { ...part, columns };
    });
    const builtIn = region.integer || region.cost.length === 0 ? recognize(region) : undefined;
    const { pricer: last, isCone } = this.exactPricer(region);
    const vouched: Pricer | undefined =
      custom &&
      (async (subtask) => {
        const minimum = await custom(subtask);
        if (subtask.asProof && minimum.kind === "point" && minimum.least > -Infinity) this.restOn("trusted");
        return minimum;
      });
    const pricers = [vouched, builtIn?.pricer, region.integer && densePricer(region), last];
    const pricer = inTurn(pricers.filter((it) => it !== undefined));
    return [
      {
        parts,
        region,
        links: { ...links, isExact: boundedIn(box) },
        pricer,
        companions: builtIn && companionsBy(builtIn.pricer),
        isCone,
        builtIn,
        integers,
      },
    ];
  }

  private exactPricer(region: Problem): { pricer: Pricer; isCone: boolean } {
    if (region.integer) return { pricer: backendPricer(this.task, region, this.restOn), isCone: false };
    const lp = new LpPricer(region, this.task.solver, this.lpPricers.length);
    this.lpPricers.push(lp);
    return { pricer: ({ objective }) => lp.minimize(objective), isCone: lp.isCone };
  }
}

import type { Solver } from "../../backends/solver.js";
import { feasibilityFault } from "../../backends/verify/feasibility.js";
import { clamp, concat, dot, filled } from "../../numeric/vectors.js";
import { hasConvexityRow } from "../blocks/block.js";
import { ExplicitBlock } from "../blocks/explicit-block.js";
import { reducedCostsAt } from "../blocks/reduced-costs.js";
import { restrict } from "../blocks/subproblems.js";
import { ColumnFamily } from "../pricers/implicit-block.js";
import { LpPricer } from "../pricers/lp-pricer.js";
import { inTurn } from "../pricers/pricer.js";
import { type Expansion, type Weighted, writeOut } from "./expansion.js";
import { type Combination, FEASIBILITY_TOLERANCE, MasterForm } from "./master-form.js";
import type { Transformed } from "./transform.js";

/** An expansion with a dual for each row of the problem, and for each implicit block whose total is limited. */
export interface PricedExpansion extends Expansion {
  readonly duals: Float64Array;
  readonly totalDuals: readonly number[];
}

/** The Dantzig–Wolfe form of an LP, and the way back to its own variables and duals. */
export class DantzigWolfeForm extends MasterForm {
  private readonly explicit: ReadonlyMap<ExplicitBlock, LpPricer>;

  constructor(
    readonly transformed: Transformed,
    solver: Solver,
  ) {
    const { working, partition, blocks, families } = transformed;
    const explicit = new Map(
      blocks.map(({ part, region, links, custom }, index) => {
        const lp = new LpPricer(region, solver, index);
        const pricer = inTurn([...(custom ? [custom] : []), ({ objective }) => lp.minimize(objective)]);
        return [new ExplicitBlock({ parts: [part], region, links, pricer, isCone: lp.isCone }), lp];
      }),
    );
    const links = restrict(working.problem, partition.masterColumns, partition.linkingRows);
    super(links, [...explicit.keys(), ...families], solver.clock);
    this.explicit = explicit;
  }

  /** The point is checked on the whole problem. */
  override objectiveOf(combination: Combination): number {
    const { working, families } = this.transformed;
    const { problem, values } = writeOut(working.problem, families, this.expand(combination));
    const fault = feasibilityFault(problem, values, { tolerance: FEASIBILITY_TOLERANCE, allowsNoise: true });
    return fault ? Infinity : dot(problem.cost, values);
  }

  expand({ values: own, columns, weights }: Combination): Expansion {
    const { working, partition } = this.transformed;
    const { lower, upper } = working.problem;
    const values = filled(lower.length, 0);
    partition.masterColumns.forEach((column, k) => (values[column] = own[k]));
    const implicit: Weighted[] = [];
    columns.forEach(({ block, proposal }, k) => {
      const weight = Math.max(0, weights[k]);
      if (block instanceof ColumnFamily) implicit.push({ family: block, proposal, weight });
      if (!(block instanceof ExplicitBlock) || weight === 0) return;
      const [part] = (block as ExplicitBlock).subproblem.parts;
      proposal.variables.positions.forEach(
        (j, p) => (values[part.columns[j]] += weight * proposal.variables.values[p]),
      );
    });
    // Adding 0 turns −0 into 0.
    return { values: values.map((value, j) => clamp(value, lower[j], upper[j]) + 0), implicit };
  }

  /**
   * The combination, expanded, with the linking duals and each block's answer to them, which never rests on a user's
   * pricer. The last columns of implicit blocks join at weight zero, so that a check of the duals covers those too.
   */
  async certify(
    combination: Combination,
    masterDuals: Float64Array,
    costWeight = 1,
  ): Promise<PricedExpansion | undefined> {
    const { working, partition, families } = this.transformed;
    const duals = filled(working.problem.rowLower.length, 0);
    partition.linkingRows.forEach((row, k) => (duals[row] = masterDuals[k]));
    for (const [{ subproblem }, lp] of this.explicit) {
      const minimum = await lp.minimize(reducedCostsAt(subproblem.links, masterDuals, costWeight));
      const own = minimum.kind === "point" && minimum.duals;
      if (!own) return undefined;
      subproblem.parts[0].rows.forEach((row, k) => (duals[row] = own[k]));
    }
    const columns = [...combination.columns];
    const totalDuals: number[] = [];
    for (const family of families) {
      const { proposals, least } = await family.price({ duals: masterDuals, costWeight });
      for (const proposal of proposals) columns.push(this.columnOf(family, proposal));
      if (hasConvexityRow(family)) totalDuals.push(Number.isFinite(least) ? least : 0);
    }
    const weights = concat(combination.weights, filled(columns.length - combination.columns.length, 0));
    return { ...this.expand({ ...combination, columns, weights }), duals, totalDuals };
  }

  dispose(): void {
    for (const lp of this.explicit.values()) lp.dispose();
  }
}

import { rowOfConstraint } from "../../backends/result.js";
import { ModelError } from "../../errors.js";
import { formatValue } from "../../model/algebra/format.js";
import { senseSign } from "../../model/algebra/objective.js";
import type { Constraint, Model } from "../../model/model.js";
import type { Problem } from "../../model/problem.js";
import { dot } from "../../numeric/vectors.js";
import { ANY_TOTAL, type Block, type BlockPricing, type PricingRequest } from "../blocks/block.js";
import { columnKey, type Proposal, type WeightRange } from "../blocks/block.js";
import { sumByRow } from "../blocks/explicit-block.js";
import { denoiseReducedCost } from "../blocks/reduced-costs.js";
import { positionsOf } from "../blocks/subproblems.js";
import type { ColumnKey } from "../loop/roles.js";
import type { ImplicitBlock, ImplicitColumn } from "../options.js";
import { finiteFromPricer } from "./user-pricer.js";

const OWNER = "The pricer of an implicit block";
const NO_VARIABLES = { positions: [], values: [] };

/** A user's implicit block, in the terms of the loop. */
export class ColumnFamily implements Block {
  readonly total: WeightRange;
  readonly isInteger: boolean;
  /** Every column is declared to cost a whole number, and to have a whole weight. */
  readonly hasIntegerCosts: boolean;
  /** Its pricer may miss the best column, so the loop may end with a gap that is nobody's fault. */
  readonly isInexact: boolean;
  /** The columns that are worth a last search by the backend. */
  readonly kept = new Map<ColumnKey, Proposal>();

  constructor(
    private readonly block: ImplicitBlock,
    private readonly sign: number,
    /** The problem's row for each row of a proposal. */
    readonly linkingRows: Int32Array,
    private readonly positionOf: (constraint: Constraint) => number,
  ) {
    this.total = { lower: block.total?.lower ?? ANY_TOTAL.lower, upper: block.total?.upper ?? ANY_TOTAL.upper };
    this.isInteger = block.type === "integer";
    this.hasIntegerCosts = this.isInteger && block.wholeCosts === true;
    this.isInexact = block.heuristic === true || typeof block.bound === "function";
  }

  keep(proposal: Proposal): void {
    this.kept.set(columnKey(proposal.cost, proposal.rows, proposal.values), proposal);
  }

  /** `fixed` has the weights that a dive has settled on. */
  async price(
    { duals, costWeight }: Pick<PricingRequest, "duals" | "costWeight">,
    fixed: ReadonlyMap<ImplicitColumn, number> = new Map(),
  ): Promise<BlockPricing> {
    const { block, sign } = this;
    const dual = (constraint: Constraint): number => sign * duals[this.positionOf(constraint)];
    const columns = await block.price(dual, costWeight, fixed);
    if (!Array.isArray(columns)) throw new ModelError(`${OWNER} must return a list of columns.`);
    const priced = columns.map((column: ImplicitColumn) => {
      const proposal = this.propose(column);
      const prices = proposal.rows.map((row) => duals[row]);
      const size = Math.abs(costWeight * proposal.cost) + dot(prices.map(Math.abs), proposal.values.map(Math.abs));
      return { proposal, reduced: denoiseReducedCost(costWeight * proposal.cost - dot(prices, proposal.values), size) };
    });
    const best = priced.reduce((least, { reduced }) => Math.min(least, reduced), Infinity);
    // The best one comes first, as the subgradient wants it.
    const proposals = priced
      .sort((a, b) => Number(b.reduced === best) - Number(a.reduced === best))
      .map((it) => it.proposal);
    if (typeof block.bound !== "function") return { proposals, least: this.isInexact ? -Infinity : best };
    const bound = await block.bound(dual, costWeight);
    if (typeof bound !== "number" || Number.isNaN(bound)) {
      throw new ModelError(`The bound of an implicit block must be a number, not ${formatValue(bound)}.`);
    }
    return {
      proposals,
      least: Math.min(best, Number.isFinite(bound) ? denoiseReducedCost(sign * bound, 0) : sign * bound),
    };
  }

  private propose(source: ImplicitColumn): Proposal {
    if (!source?.coefficients?.[Symbol.iterator]) {
      throw new ModelError(`${OWNER} returned a column without coefficients.`);
    }
    const terms = Array.from(source.coefficients, ([constraint, value]) => ({
      row: this.positionOf(constraint),
      value: finiteFromPricer(value, OWNER, constraint.name),
    }));
    const cost = this.sign * finiteFromPricer(source.cost, OWNER, "a cost");
    if (this.hasIntegerCosts && !Number.isInteger(cost)) {
      throw new ModelError(`${OWNER} returned the cost ${source.cost}, but the block has wholeCosts.`);
    }
    return { cost, ...sumByRow(terms), isRay: false, variables: NO_VARIABLES, source };
  }
}

/** `problem` is `compile(model)`. */
export function familyOf(block: ImplicitBlock, model: Model, problem: Problem, linkingRows: Int32Array): ColumnFamily {
  const positions = positionsOf(linkingRows);
  return new ColumnFamily(block, senseSign(problem.sense), linkingRows, (constraint) => {
    const position = positions.get(rowOfConstraint(model, problem, constraint));
    if (position === undefined) throw new ModelError(`${OWNER} used ${constraint.name}, which is inside a block.`);
    return position;
  });
}

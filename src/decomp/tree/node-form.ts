import { feasibilityFault } from "../../backends/verify/feasibility.js";
import type { Bounds } from "../../model/implied-bounds.js";
import type { Problem } from "../../model/problem.js";
import type { Clock } from "../../numeric/clock.js";
import { filled } from "../../numeric/vectors.js";
import type { Block, Proposal } from "../blocks/block.js";
import { ExplicitBlock, propose } from "../blocks/explicit-block.js";
import type { Weighted } from "../form/expansion.js";
import { type BlockColumn, type Combination, MasterForm } from "../form/master-form.js";
import type { ImplicitColumn } from "../options.js";
import { ColumnFamily } from "../pricers/implicit-block.js";
import { type BlockClass, type Inheritance, type TreeNode, type Relaxed, type Share, weightOf } from "./node.js";
import type { Group, Program } from "./program.js";

/** A lesser weight is a solver's noise. */
const LEAST_WEIGHT = 1e-9;

/** The one point of a class whose variables are all fixed. Nodes share their classes, so it is made once. */
const onlyPoints = new WeakMap<BlockClass, Proposal | "infeasible" | "none">();

/** The master of one node. Blocks and columns that are fixed are no part of it: they move its rows and its cost. */
export class NodeForm extends MasterForm {
  /** Undefined if a fixed block breaks its own rows. */
  static of(program: Program, node: TreeNode, clock: Clock): NodeForm | undefined {
    const { links, families } = program;
    const owners = new Map<Block, Group | ColumnFamily>();
    const constants: Pick<Weighted, "proposal" | "weight">[] = [...node.fixed];
    for (const it of node.classes) {
      const point = onlyPoint(it);
      if (point === "infeasible") return undefined;
      if (point === "none") owners.set(it, it.subproblem);
      else constants.push({ proposal: point, weight: it.count });
    }
    for (const family of families) owners.set(remainderOf(family, node.fixed), family);

    const activity = filled(links.rowLower.length, 0);
    let offset = 0;
    for (const { proposal, weight } of constants) {
      offset += weight * proposal.cost;
      proposal.rows.forEach((row, k) => (activity[row] += weight * proposal.values[k]));
    }
    const rowLower = links.rowLower.map((bound, row) => bound - activity[row]);
    const rowUpper = links.rowUpper.map((bound, row) => bound - activity[row]);
    const { lower, upper } = node.own;
    return new NodeForm(
      node,
      owners,
      { ...links, lower, upper, rowLower, rowUpper, offset, integer: undefined },
      clock,
    );
  }

  private constructor(
    private readonly node: TreeNode,
    private readonly owners: ReadonlyMap<Block, Group | ColumnFamily>,
    links: Program["links"],
    clock: Clock,
  ) {
    super(links, [...owners.keys()], clock);
  }

  /** Each of a parent's columns, for each block that may still use it. */
  inherit(columns: Inheritance["columns"]): BlockColumn[] {
    const byOwner = new Map<Group | ColumnFamily, Set<Proposal>>();
    for (const { owner, proposal } of columns) byOwner.set(owner, (byOwner.get(owner) ?? new Set()).add(proposal));
    return [...this.owners].flatMap(([block, owner]) => {
      const proposals = [...(byOwner.get(owner) ?? [])];
      const usable = proposals.filter(this.admits(block, owner));
      return usable.map((proposal) => this.columnOf(block, proposal));
    });
  }

  private admits(block: Block, owner: Group | ColumnFamily): (proposal: Proposal) => boolean {
    if (block instanceof ExplicitBlock) return fitsIn(block.box);
    const isDiving = owner instanceof ColumnFamily && owner.isInteger && this.node.fixed.length > 0;
    return isDiving ? isProperIn(this.master) : () => true;
  }

  passOn(columns: readonly BlockColumn[]): Inheritance["columns"] {
    return columns.flatMap(({ block, proposal }) => {
      const owner = this.owners.get(block);
      return owner ? [{ owner, proposal }] : [];
    });
  }

  /** A combination, sorted by the classes and families that its columns belong to. */
  read({ values, columns, weights }: Combination): Pick<Relaxed, "node" | "values" | "shares" | "implicit"> {
    const shares = new Map<Block, Share[]>();
    const implicit: Weighted[] = [];
    columns.forEach(({ block, proposal }, k) => {
      const [owner, weight] = [this.owners.get(block), weights[k]];
      if (!owner || !(weight > LEAST_WEIGHT)) return;
      if (owner instanceof ColumnFamily) return void implicit.push({ family: owner, proposal, weight });
      const point = filled(owner.region.cost.length, 0);
      proposal.variables.positions.forEach((j, p) => (point[j] = proposal.variables.values[p]));
      shares.set(block, [...(shares.get(block) ?? []), { proposal, values: point, weight }]);
    });
    const sharesOf = (it: BlockClass): Share[] => {
      const point = onlyPoint(it);
      return typeof point === "string"
        ? (shares.get(it) ?? [])
        : [{ proposal: point, values: it.box.lower, weight: it.count }];
    };
    return { node: this.node, values, shares: new Map(this.node.classes.map((it) => [it, sharesOf(it)])), implicit };
  }
}

function onlyPoint(blocks: BlockClass): Proposal | "infeasible" | "none" {
  let point = onlyPoints.get(blocks);
  if (!point) {
    const { box, subproblem } = blocks;
    if (box.lower.some((bound, j) => bound !== box.upper[j])) point = "none";
    else point = feasibilityFault(subproblem.region, box.lower) ? "infeasible" : propose(subproblem.links, box.lower);
    onlyPoints.set(blocks, point);
  }
  return point;
}

/** What is left of an implicit block beside its fixed columns. */
function remainderOf(family: ColumnFamily, allFixed: readonly Weighted[]): Block {
  const own = allFixed.filter((it) => it.family === family);
  const fixed = new Map<ImplicitColumn, number>();
  for (const { proposal, weight } of own) {
    if (proposal.source) fixed.set(proposal.source, (fixed.get(proposal.source) ?? 0) + weight);
  }
  const { lower, upper } = family.total;
  return {
    total: { lower: Math.max(0, lower - weightOf(own)), upper: upper - weightOf(own) },
    price: (request) => family.price(request, fixed),
  };
}

function fitsIn({ lower, upper }: Bounds): (proposal: Proposal) => boolean {
  const isRequired = (j: number): boolean => lower[j] > 0 || upper[j] < 0;
  const required = lower.reduce((count, _, j) => count + Number(isRequired(j)), 0);
  return ({ isRay, variables: { positions, values } }) => {
    if (isRay) return positions.every((j, p) => !Number.isFinite(values[p] > 0 ? upper[j] : lower[j]));
    let missing = required;
    for (let p = 0; p < positions.length; p++) {
      const j = positions[p];
      if (values[p] < lower[j] || values[p] > upper[j]) return false;
      if (isRequired(j)) missing--;
    }
    return missing === 0;
  };
}

/** Whether a column gives no more than is still wanted. A dive does better without the others, which only fractions can use. */
function isProperIn({ rowLower, rowUpper }: Problem): (proposal: Proposal) => boolean {
  const wanted = rowUpper.map((upper, row) => (upper < Infinity ? upper : Math.max(0, rowLower[row])));
  return ({ rows, values }) => rows.every((row, k) => values[k] <= wanted[row]);
}

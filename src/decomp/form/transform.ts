import { InputError } from "../../errors.js";
import type { Problem } from "../../model/problem.js";
import { type Part, type Partition, sourceOf } from "../blocks/partition.js";
import type { CostedMatrix } from "../blocks/reduced-costs.js";
import { positionsOf, restrict, submatrix, withIntegers } from "../blocks/subproblems.js";
import type { DecomposeOptions } from "../options.js";
import { type ColumnFamily, familyOf } from "../pricers/implicit-block.js";
import type { Pricer } from "../pricers/pricer.js";
import { adaptPricer } from "../pricers/user-pricer.js";
import type { Task } from "../task.js";
import { type Units, type WorkingForm, workingForm } from "./working-form.js";

/** A block of the working problem. */
export interface BlockData {
  readonly part: Part;
  /** Its own rows and variables. */
  readonly region: Problem;
  /** Its variables in the linking rows. */
  readonly links: CostedMatrix;
  /** The user's pricer. */
  readonly custom?: Pricer;
}

export interface Transformed {
  readonly working: WorkingForm;
  readonly partition: Partition;
  readonly blocks: readonly BlockData[];
  readonly families: readonly ColumnFamily[];
}

/** From a model, its compiled problem and the user's pricers to the blocks that the loop prices. */
export function transform(
  task: Pick<Task, "model" | "problem" | "restates" | "partition">,
  { pricers = {}, implicitBlocks = [] }: DecomposeOptions,
  units: Units,
): Transformed {
  const { model, problem: original, partition } = task;
  const labels = new Set(partition.blocks.map(({ label }) => String(label)));
  const customs = new Map(Object.entries(pricers));
  const stray = [...customs.keys()].find((label) => !labels.has(label));
  if (stray !== undefined) throw new InputError(`There is a pricer for block "${stray}", but no constraint is in it.`);

  // The sizes of implicit columns are not known in advance.
  const working = workingForm(original, partition, implicitBlocks.length > 0 ? "as given" : units);
  const { problem } = working;
  const linkPositions = positionsOf(partition.linkingRows);
  const blocks = partition.blocks.map((part) => {
    const region = withIntegers(restrict(problem, part.columns, part.rows), problem, part.columns);
    const links = { cost: region.cost, matrix: submatrix(problem.matrix, part.columns, linkPositions) };
    const pricer = customs.get(String(part.label));
    const sources = part.columns.map((column) => sourceOf(original, partition, column));
    return { part, region, links, custom: pricer && adaptPricer(pricer, { ...task, working, part, region, sources }) };
  });
  const families = implicitBlocks.map((block) => familyOf(block, model, original, partition.linkingRows));
  return { working, partition, blocks, families };
}

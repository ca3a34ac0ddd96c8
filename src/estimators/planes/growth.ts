// Takes a maximum of planes, and gives one with more. Each new plane comes from the best of some random splits of a
// cell, which is drawn in proportion to its loss.
import { rowTimes, selectRows } from "../../numeric/dense.js";
import type { Random } from "../../numeric/random.js";
import { indicesWhere } from "../../numeric/vectors.js";
import type { CellPartition } from "./link.js";
import { type Descent, type DescentSettings, type DescentState, ROUGH } from "./descent.js";
import { planeCount } from "../problem/max-affine.js";

/** Enough to tell a good split from a bad one. */
const SCREENING: readonly DescentSettings[] = [{ steps: 2, tolerance: 1e-3, smoothing: 0.3 }];
/** The first few planes decide which local optimum is reached, so they get this many times the tries. */
const EARLY = { planes: 5, tries: 3 };
/** Planes are added in batches of this share of their current number. */
const BATCH = 1 / 6;

/** Makes `to − from` attempts to add a plane, with `tries` random splits for each, and then descends. */
export async function grow(
  descent: Descent,
  start: DescentState,
  { from, to, tries }: { from: number; to: number; tries: number },
  random: Random,
): Promise<DescentState> {
  let state = start;
  for (let size = from; size < to && !descent.clock.expired;) {
    const count = Math.min(to - size, Math.ceil(size * BATCH));
    state = await addPlanes(descent, state, count, size < EARLY.planes ? EARLY.tries * tries : tries, random);
    size += count;
  }
  return descent.descend(state, ROUGH);
}

/** The best of `tries` random ways to add up to `count` planes; the function as it is, if none of them gains. */
async function addPlanes(
  descent: Descent,
  state: DescentState,
  count: number,
  tries: number,
  random: Random,
): Promise<DescentState> {
  const losses = new Float64Array(planeCount(state.fitted));
  const { cells, residuals } = state;
  for (let i = 0; i < cells.length; i++)
    losses[cells[i]] += descent.sample.weights[i] * descent.loss.value(residuals[i], i);
  let best = state;
  for (let attempt = 0; attempt < tries && !descent.clock.expired; attempt++) {
    let partition: CellPartition = state;
    for (let added = 0; added < count; added++) partition = split(descent, partition, random.weighted(losses), random);
    const next = await descent.descend(descent.refitCells(partition), SCREENING);
    if (next.cost < best.cost) best = next;
  }
  return best;
}

/** Gives part of a cell to a copy of its plane: the rows beyond a random point of it, in a random direction. */
function split({ sample: { x } }: Descent, partition: CellPartition, cell: number, random: Random): CellPartition {
  const { fitted } = partition;
  const count = planeCount(fitted);
  const cells = partition.cells.slice();
  const members = indicesWhere(cells.length, (row) => cells[row] === cell);
  if (members.length === 0) return partition;
  // Cubes favour directions near one column or a few, along which real data tends to bend.
  const direction = Array.from({ length: x.width }, () => random.normal() ** 3);
  const along = (): number => rowTimes(x, members[random.below(members.length)], direction);
  const threshold = (along() + along()) / 2;
  for (const row of members) if (rowTimes(x, row, direction) > threshold) cells[row] = count;
  const planes = selectRows(fitted.planes, [...Array(count).keys(), cell]);
  return { ...partition, fitted: { ...fitted, planes }, cells };
}

import type { Problem } from "../../model/problem.js";
import { type SparseMatrix, transpose } from "../../numeric/sparse.js";
import type { CostedMatrix } from "./reduced-costs.js";

/** How often a variable's description takes in those of its rows, to tell apart variables that look alike. */
const REFINEMENTS = 2;

interface Described {
  readonly region: Problem;
  readonly links: CostedMatrix;
}

/** Blocks that are the same but for the order of their rows and columns. */
export interface MatchedBlock<Block> {
  readonly block: Block;
  /** The block's column that matches each column of the first one. */
  readonly matching: readonly number[];
}

/**
 * Groups the blocks that have the same rows, bounds, costs and entries in the linking rows. Variables that nothing
 * tells apart are matched in their given order, so a match may be missed, but none is wrong.
 */
export function identicalBlocks<Block extends Described>(blocks: readonly Block[]): MatchedBlock<Block>[][] {
  const fingerprint = ({ region, links }: Block): string =>
    [region.matrix.rowCount, links.matrix.rows.toSorted(), region.cost.toSorted(), region.matrix.values.length].join();
  return groupBy(blocks, fingerprint).flatMap((similar) => {
    if (similar.length === 1) return [[{ block: similar[0], matching: [...similar[0].region.cost.keys()] }]];
    const ids = new Map<string, number>();
    const idOf = (text: string): number => ids.get(text) ?? ids.set(text, ids.size).size - 1;
    const forms = similar.map((block) => ({ block, ...canonicalForm(block, idOf) }));
    return groupBy(forms, ({ text }) => text).map((members) =>
      members.map(({ block, order }) => ({ block, matching: members[0].ranks.map((rank) => order[rank]) })),
    );
  });
}

/** An order of the columns that does not depend on the given one, and the whole block written out in that order. */
function canonicalForm(
  { region, links }: Described,
  idOf: (text: string) => number,
): { order: number[]; ranks: number[]; text: string } {
  const { cost, lower, upper, integer, matrix, rowLower, rowUpper } = region;
  const byRow = transpose(matrix);
  const rowsIn = (columnIds: readonly number[]): number[] =>
    Array.from(rowLower, (bound, i) => idOf(`${bound} ${rowUpper[i]} ${entriesOf(byRow, i, columnIds)}`));
  const own = Array.from(cost, (entry, j) =>
    idOf(`${entry} ${lower[j]} ${upper[j]} ${integer?.[j]} ${entriesOf(links.matrix, j)}`),
  );
  let columns = own;
  for (let round = 0; round < REFINEMENTS && new Set(columns).size < columns.length; round++) {
    const rows = rowsIn(columns);
    columns = columns.map((id, j) => idOf(`${id} in ${entriesOf(matrix, j, rows)}`));
  }
  const order = [...columns.keys()].sort((a, b) => columns[a] - columns[b]);
  const ranks = order.map(() => 0);
  order.forEach((column, rank) => (ranks[column] = rank));
  return { order, ranks, text: `${order.map((j) => own[j]).join()} ${rowsIn(ranks).sort().join()}` };
}

function entriesOf({ starts, rows, values }: SparseMatrix, column: number, names?: readonly number[]): string {
  const entries: string[] = [];
  for (let p = starts[column]; p < starts[column + 1]; p++) entries.push(`${names?.[rows[p]] ?? rows[p]}:${values[p]}`);
  return entries.sort().join();
}

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

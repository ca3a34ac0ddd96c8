import { InputError } from "../../../errors.js";
import { option } from "../../../schema/mentions.js";
import type { Cell, Row } from "../table.js";
import { isFilled } from "./cell.js";
import { extent, findStart, hasNumber, lacksIndexName } from "./layout.js";

/** A row with each run of tabs taken as one. */
export const closeGaps = ({ cells, number }: Row): Row => ({ cells: cells.filter(isFilled), number });

const hasGap = (row: Row): boolean => row.cells.slice(1, extent(row)).some((cell) => !isFilled(cell));

function isCounting(cells: readonly Cell[]): boolean {
  return [0, 1].some((first) => cells.every((cell, k) => String(cell) === String(first + k)));
}

/**
 * Two tabs in a row are an empty cell in a program's file, and padding in one that a person lined up. They are padding
 * if only then do the rows match the header. Throws if they match both ways, with other names over the values.
 * Returns the header's row if the tabs are padding, with an empty name first for any row labels.
 */
export function findAlignedHeader(head: readonly Row[]): Row | undefined {
  const [header, ...rows] = head.slice(findStart(head.map(closeGaps)));
  if (rows.length === 0 || hasNumber(header)) return undefined;
  const names = closeGaps(header).cells;
  const width = closeGaps(rows[0]).cells.length;
  const hasLabels = !isFilled(header.cells[0]) && width === names.length + 1;
  if ((width !== names.length && !hasLabels) || rows.some((row) => closeGaps(row).cells.length !== width)) {
    return undefined;
  }

  const fitsAsIs = rows.every((row) => extent(row) <= header.cells.length && row.cells.length >= extent(header));
  if (!fitsAsIs && !lacksIndexName(header, rows)) return { ...header, cells: hasLabels ? ["", ...names] : names };
  // Row labels need no name. Without a doubled tab, nothing suggests that the first column is anything else.
  const isIndexed = hasLabels || !rows.some(hasGap) || isCounting(rows.map(({ cells }) => cells[0]));
  const isNamed = (cell: Cell, k: number): boolean =>
    !isFilled(cell) || isFilled(header.cells[k] ?? "") || (k === 0 && isIndexed);
  const shifted = rows.find(({ cells }) => !cells.every(isNamed));
  if (!shifted) return undefined;
  throw new InputError(
    `the cells of row ${shifted.number} are not under the column names; pass ${option("delimiter", "space")} if ` +
      `the tabs only line them up, or ${option("delimiter", "tab")} if two tabs enclose an empty cell`,
  );
}

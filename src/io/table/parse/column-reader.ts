import { option } from "../../../schema/mentions.js";
import { quote } from "../../text/wording.js";
import type { Cell, Column, DecimalMark } from "../table.js";
import { type NumberCell, readCell } from "./cell.js";

interface Example {
  readonly cell: Cell;
  readonly row: number;
}

const OTHER_MARK = { point: "comma", comma: "point" } as const;

export function place(row: number, column: string): string {
  return `row ${row}, column ${quote(column)}`;
}

/** Collects one column's cells. What 1.234 means is decided at the end, when the whole file has been seen. */
export class ColumnReader {
  readonly #values: number[] = [];
  #numbers = 0;
  #texts = 0;
  #unit: string | undefined;
  /** The topmost one. */
  #fault: { row: number; message: string } | undefined;
  /** The first cell that makes sense with that decimal mark only. */
  readonly #proof: Partial<Record<DecimalMark, Example>> = {};
  /** The first cell whose mark may also separate thousands, and the positions of all such cells. */
  readonly #ambiguous: Partial<Record<DecimalMark, Example & { positions: number[] }>> = {};

  constructor(readonly name: string) {}

  get kind(): Column["kind"] {
    if (this.#texts > this.#numbers) return "text";
    return this.#numbers > 0 ? "numeric" : "empty";
  }

  /** The decimal marks that this column's own cells prove. */
  get marks(): DecimalMark[] {
    return Object.keys(this.#proof) as DecimalMark[];
  }

  /** A cell such as 1.234 whose value depends on the decimal mark. */
  ambiguousCell(mark: DecimalMark): Cell | undefined {
    return this.#ambiguous[mark]?.cell;
  }

  add(cell: Cell, row: number): void {
    const reading = readCell(cell);
    if (typeof reading === "object") this.#addNumber(reading, cell, row);
    else this.#values.push(NaN);
    if (reading === "text" && this.#texts++ === 0) this.#reject({ cell, row }, "is not a number");
  }

  /** `mark` is undefined if nothing settles it. */
  finish(mark: DecimalMark | undefined): Column {
    if (mark) this.#applyMark(mark);
    else {
      const advice = `may have a decimal mark or a thousands separator; pass ${option("decimal", "point", "comma")}`;
      for (const unsettled of Object.values(this.#ambiguous)) this.#reject(unsettled, advice);
    }
    const values = this.#unit === "%" ? this.#values.map((value) => value / 100) : this.#values;
    return { name: this.name, kind: this.kind, values, fault: this.#fault?.message };
  }

  #addNumber({ value, mark, ambiguous, unit }: NumberCell, cell: Cell, row: number): void {
    if (this.#numbers++ === 0) this.#unit = unit;
    if (unit !== this.#unit) this.#reject({ cell, row }, "is not in the same unit as the cells above it");
    if (!Number.isFinite(value)) this.#reject({ cell, row }, "is not a finite number");
    if (mark && ambiguous) (this.#ambiguous[mark] ??= { cell, row, positions: [] }).positions.push(this.#values.length);
    else if (mark) this.#proof[mark] ??= { cell, row };
    this.#values.push(value);
  }

  #applyMark(mark: DecimalMark): void {
    const other = OTHER_MARK[mark];
    const misfit = this.#proof[other];
    if (misfit) this.#reject(misfit, `implies a decimal ${other}, but the column is read with a decimal ${mark}`);
    for (const k of this.#ambiguous[other]?.positions ?? []) this.#values[k] = Math.round(this.#values[k] * 1000);
  }

  #reject({ cell, row }: Example, reason: string): void {
    if (this.#fault && this.#fault.row <= row) return;
    this.#fault = { row, message: `${place(row, this.name)}: ${quote(String(cell).trim())} ${reason}` };
  }
}

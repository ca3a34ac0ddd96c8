import { InputError } from "../../../errors.js";
import { checkTableSize } from "../../text/limits.js";
import { count } from "../../text/wording.js";
import { type Cell, type Column, ORIGIN, type Row, type RowSource, type Table, type TableOptions } from "../table.js";
import { isFilled } from "./cell.js";
import { ColumnReader } from "./column-reader.js";
import { decimalMarks } from "./decimal-mark.js";
import { extent, findLayout, HEAD_ROWS, type TableLayout } from "./layout.js";
import { withoutTotals } from "./totals.js";

/** What pandas and readr call an unnamed index after reading it back. */
const INDEX_NAME = /^(?:|Unnamed: 0|\.\.\.1)$/;

/** Takes the rows below the header, checks their lengths and hands their cells to the columns. */
class Body {
  readonly #layout: TableLayout;
  readonly #readers: ColumnReader[];
  readonly #rowNumbers: number[] = [];
  /** Rows may leave off trailing columns that have neither a name nor, in the first rows, a value. */
  readonly #fewestCells: number;
  readonly #keepsEmptyRows: boolean;
  /** The numbers of the empty rows since the last filled one. They are data only if more data follows. */
  readonly #gap: number[] = [];
  #last: Row | undefined;

  /** `empty` holds the empty rows among the examined ones. */
  constructor(layout: TableLayout, empty: readonly Row[], { keepEmptyRows = false }: TableOptions) {
    const { names, rows, dataStart } = layout;
    this.#keepsEmptyRows = keepEmptyRows;
    checkTableSize(0, names.length);
    this.#layout = layout;
    this.#readers = names.map((name, k) => new ColumnReader(name || `column${k + 1}`));
    this.#fewestCells = Math.min(names.length, Math.max(extent({ cells: names, number: 0 }), ...rows.map(extent)));
    const below = [...rows, ...empty.filter(({ number }) => number >= dataStart)];
    for (const row of below.sort((a, b) => a.number - b.number)) this.add(row);
  }

  add(row: Row): void {
    const { cells, number } = row;
    const readers = this.#readers;
    const isOneColumn = readers.length === 1;
    if (!cells.some(isFilled) && !(isOneColumn && row.isQuotedBlank)) {
      if (isOneColumn || (this.#keepsEmptyRows && cells.length > 1)) this.#gap.push(number);
      return;
    }
    if (cells.length < this.#fewestCells || (cells.length > readers.length && extent(row) > readers.length)) {
      const expected = `${this.#layout.hasHeader ? "the header" : "the first row"} has ${this.#fewestCells}`;
      throw new InputError(`row ${number} has ${count(cells.length, "cell")}, but ${expected}`);
    }
    if (this.#gap.length > 0) for (const empty of this.#gap.splice(0)) this.#append([], empty);
    this.#append(cells, number);
    this.#last = row;
  }

  #append(cells: readonly Cell[], number: number): void {
    const readers = this.#readers;
    checkTableSize(this.#rowNumbers.push(number), readers.length);
    for (let k = 0; k < readers.length; k++) readers[k].add(cells[k] ?? "", number);
  }

  finish(source: RowSource, { decimal }: TableOptions, warnings: string[]): Table {
    const { names, hasHeader } = this.#layout;
    if (!this.#last) throw new InputError("there are no data rows");
    const marks = decimal ? names.map(() => decimal) : decimalMarks(this.#readers, source.delimiter, warnings);
    const columns = this.#readers
      .map((reader, k): Column => {
        const column = { ...reader.finish(marks[k]), position: k + 1 };
        return k === 0 && hasHeader && INDEX_NAME.test(names[0]) ? { ...column, kind: "index" } : column;
      })
      .filter((_, k) => names[k] !== "" || this.#readers[k].kind !== "empty");
    const table = { columns, rowNumbers: this.#rowNumbers, hasHeader, warnings, [ORIGIN]: { source, names } };
    return withoutTotals(table, this.#last);
  }
}

export function buildTable(source: RowSource, options: TableOptions, warnings: string[]): Table {
  const skipped = new Set(options.skipRows);
  const head: Row[] = [];
  const empty: Row[] = [];
  const startBody = (): Body => new Body(findLayout(head, options.header, warnings), empty, options);
  let body = source.names && new Body({ names: source.names, hasHeader: true, dataStart: 1, rows: [] }, [], options);
  source.forEachRow((row) => {
    if (skipped.has(row.number)) return;
    if (body) body.add(row);
    else if (!row.cells.some(isFilled)) empty.push(row);
    else if (head.push(row) === HEAD_ROWS) body = startBody();
  });
  if (!body && head.length === 0) throw new InputError("the file is empty: there are no data rows");
  return (body ?? startBody()).finish(source, options, warnings);
}

/** What separates the whole part of a number from its fraction. The other mark then separates thousands. */
export type DecimalMark = "point" | "comma";

/** Says how to read a file that is ambiguous. Each option but the last is the command's flag of the same name. */
export interface TableOptions {
  /** What separates cells: one character, "tab" or "space". Detected by default. */
  readonly delimiter?: string;
  /** The decimal mark. Detected by default. */
  readonly decimal?: DecimalMark;
  /** Whether the first row holds column names. Detected by default. */
  readonly header?: boolean;
  /** Rows to leave out, numbered from 1 as a spreadsheet shows them. */
  readonly skipRows?: readonly number[];
  /** The name of a workbook's sheet. Needed only if several hold numbers. */
  readonly sheet?: string;
  /**
   * Takes a row of empty cells among the data as one of missing values, so that results line up with the file.
   * A table of one column is always read so.
   */
  readonly keepEmptyRows?: boolean;
}

/** One column of a table. */
export interface Column {
  /** From the header, or column1, column2, … by position. */
  readonly name: string;
  /** "numeric" if at least half the filled cells are numbers; "index" for the row labels that pandas and R write. */
  readonly kind: "numeric" | "text" | "empty" | "index";
  /** NaN where a cell is missing or not a number. */
  readonly values: readonly number[];
  /** Why the column cannot be used as numbers, with the place. Missing cells are not a fault. */
  readonly fault?: string;
  /** Its place in the file, from 1 at the left. */
  readonly position?: number;
}

/** The key under which a table remembers its file. As a symbol, it stays out of JSON and of messages to workers. */
export const ORIGIN = Symbol("origin");

/** A file's data rows, by column. */
export interface Table {
  /** The columns, from left to right. */
  readonly columns: readonly Column[];
  /** For each data row, its number in the file as a spreadsheet shows it; for JSON, the record's, from 1. */
  readonly rowNumbers: readonly number[];
  /** Whether the file names its columns. */
  readonly hasHeader: boolean;
  /** What was assumed or skipped while reading. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly [ORIGIN]?: { readonly source: RowSource; readonly names: readonly string[] };
}

/** Workbooks and JSON have numbers of their own; every other cell is text. */
export type Cell = string | number;

export interface Row {
  readonly cells: readonly Cell[];
  /** From 1. */
  readonly number: number;
  /** Whether its only cell is written as "", which tells an empty cell from an empty line. */
  readonly isQuotedBlank?: boolean;
}

/** The rows of a file in any format. They are visited rather than held, which keeps large files small in memory. */
export interface RowSource {
  /** The header, for formats that state it apart from the rows. */
  readonly names?: readonly string[];
  /** Of delimited text. It hints at the decimal mark. */
  readonly delimiter?: string;
  forEachRow(visit: (row: Row) => void): void;
}

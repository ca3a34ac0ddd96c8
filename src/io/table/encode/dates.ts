import { InputError } from "../../../errors.js";
import { DATE_ORDER, type DateOrder, type Encoding } from "../../../estimators/problem/encodings.js";
import { option } from "../../../schema/mentions.js";
import { quote } from "../../text/wording.js";
import { readCell } from "../parse/cell.js";
import { place } from "../parse/column-reader.js";
import type { Cell } from "../table.js";
import {
  daysOf,
  EXAMPLES,
  FIRST_SHORT_YEAR,
  hasShortYear,
  type Moment,
  needsOrder,
  readMoment,
  writeMoment,
} from "./date-text.js";

/** How many cells decide whether a column holds dates. */
const SAMPLE_CELLS = 200;

interface Entry {
  readonly position: number;
  readonly moment: Moment;
}

/** Says where a cell is and what it holds. */
type Describe = (position: number) => string;

const isPresent = (cell: Cell): boolean => readCell(cell) !== "missing";

/** "date" or "time" if at least half of the cells have such a form. */
export function momentKind(cells: readonly Cell[]): "date" | "time" | undefined {
  const first = cells.findIndex(isPresent);
  const sample = cells.slice(first, first + SAMPLE_CELLS).filter(isPresent);
  const moments = sample.flatMap((cell) => readMoment(String(cell)) ?? []);
  if (moments.length === 0 || 2 * moments.length < sample.length) return undefined;
  return 2 * moments.filter(({ date }) => date).length >= moments.length ? "date" : "time";
}

/** The orders in which every date exists or, if there are none, the order that explains the most dates from the top. */
function possibleOrders(open: readonly Entry[]): DateOrder[] {
  let orders = [...DATE_ORDER.choices];
  for (const { moment } of open) {
    const left = orders.filter((order) => !Number.isNaN(daysOf(moment, order)));
    if (left.length === 0) return orders.slice(0, 1);
    orders = left;
  }
  return orders;
}

/** The order that the dates prove, or else the one that the fit remembers. Undefined if it makes no difference. */
function settleOrder(open: readonly Entry[], known: DateOrder | undefined, describe: Describe): DateOrder | undefined {
  const orders = possibleOrders(open);
  if (known && orders.includes(known)) return known;
  if (orders.length === 1) return orders[0];
  const readings = ({ moment }: Entry): number[] => [...new Set(orders.map((order) => daysOf(moment, order)))];
  const ambiguous = open.find((entry) => readings(entry).length > 1);
  if (!ambiguous) return undefined;
  const dates = readings(ambiguous).map((days) => writeMoment(days, "date"));
  throw new InputError(
    `${describe(ambiguous.position)} may be ${dates.join(" or ")}; pass ${option("dates", ...orders)}`,
  );
}

/** A column of dates or times in days, with NaN where a cell is missing. `stated` is the order that the user gave. */
export function readDates(
  cells: readonly Cell[],
  rowNumbers: readonly number[],
  { column, kind, order: known }: Encoding,
  stated: DateOrder | undefined,
  warnings: string[],
): { values: number[]; order?: DateOrder } {
  const describe: Describe = (k) => `${place(rowNumbers[k], column)}: ${quote(String(cells[k]).trim())}`;
  const example = kind === "date" ? EXAMPLES.date : EXAMPLES.time;
  const entries = cells.flatMap((cell, position): Entry[] => {
    if (!isPresent(cell)) return [];
    const moment = readMoment(String(cell));
    if (moment && (kind === "date") === (moment.date !== undefined)) return [{ position, moment }];
    throw new InputError(`${describe(position)} is not ${example}`);
  });
  const open = entries.filter(({ moment }) => needsOrder(moment));
  const order = open.length === 0 ? undefined : (stated ?? settleOrder(open, known, describe));

  const values = cells.map(() => NaN);
  for (const { position, moment } of entries) {
    values[position] = daysOf(moment, order ?? possibleOrders([{ position, moment }])[0]);
    if (!Number.isNaN(values[position])) continue;
    const cause = needsOrder(moment) ? ` in the order ${order}, in which the column is read` : "";
    throw new InputError(`${describe(position)} is not a valid ${kind}${cause}`);
  }

  const warn = (what: string): number => warnings.push(`column ${quote(column)} ${what}`);
  if (known && order && !stated && order !== known) warn(`has dates in the order ${order}, unlike the fit's ${known}`);
  if (entries.some(({ moment }) => hasShortYear(moment))) {
    warn(`has two-digit years, which are read as ${FIRST_SHORT_YEAR} to ${FIRST_SHORT_YEAR + 99}`);
  }
  if (new Set(entries.map(({ moment }) => moment.hasZone)).size > 1) {
    warn("gives a time zone in some rows only; the others are read as UTC");
  }
  return { values, order };
}

/** A number such as 20241231. */
export function isCompactDate(value: number): boolean {
  const moment = value > 1800_00_00 && value < 2200_00_00 ? readMoment(String(value)) : undefined;
  return moment !== undefined && !Number.isNaN(daysOf(moment, "ymd"));
}

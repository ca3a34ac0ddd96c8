import { InputError } from "../../errors.js";
import { didYouMean, list, quote } from "../text/wording.js";
import type { Column, Table } from "./table.js";

const ORDINAL_SUFFIX = / \(([1-9]\d?)\)$/;

/** A name without its letter case and spacing, for comparing. */
export function fold(name: string): string {
  return name.normalize("NFKC").trim().replace(/\s+/g, " ").toLowerCase();
}

/** The columns with exactly this name or, failing that, with this name but for letter case and spacing. */
export function columnsNamed({ columns }: Table, name: string): Column[] {
  const exact = columns.filter((column) => column.name === name);
  return exact.length > 0 ? exact : columns.filter((column) => fold(column.name) === fold(name));
}

/** The name under which a fit knows a column. Columns that share one are "cost (1)" and "cost (2)". */
export function uniqueName({ columns }: Table, column: Column): string {
  const namesakes = columns.filter(({ name }) => name === column.name);
  return namesakes.length > 1 ? `${column.name} (${namesakes.indexOf(column) + 1})` : column.name;
}

/** Undoes `uniqueName`. */
export const sharedName = (name: string): string => name.replace(ORDINAL_SUFFIX, "");

/** One of several columns with the same name, by its unique name. */
function findNamesake(table: Table, name: string): Column | undefined {
  const ordinal = ORDINAL_SUFFIX.exec(name)?.[1];
  const namesakes = ordinal ? columnsNamed(table, sharedName(name)) : [];
  return namesakes.length > 1 ? namesakes[Number(ordinal) - 1] : undefined;
}

export function findColumn(table: Table, name: string, advice = "rename all but one"): Column {
  const matches = columnsNamed(table, name);
  if (matches.length > 1) throw new InputError(`${matches.length} columns are named ${quote(name)}; ${advice}`);
  const found = matches.at(0) ?? findNamesake(table, name);
  if (found) return found;
  const names = table.columns.map((column) => column.name);
  const guess = didYouMean(name, names) || `; the columns are ${list(names.map(quote))}`;
  throw new InputError(`there is no column ${quote(name)}${guess}`);
}

/** A column as a user picks it: by its name or, if no column has that name, by its position, as in 3 or #3. */
export function pickColumn(table: Table, text: string): Column {
  const positionOf = (column: Column): number => column.position ?? table.columns.indexOf(column) + 1;
  const matches = columnsNamed(table, text);
  const position = matches.length === 0 ? Number(/^(?:#|column ?)?(\d+)$/.exec(fold(text))?.[1]) : NaN;
  const choices = matches.map((column) => `#${positionOf(column)}`).join(" or ");
  const placed = Number.isNaN(position) ? undefined : table.columns.find((column) => positionOf(column) === position);
  return placed ?? findColumn(table, text, `pick one by its position, as ${choices}`);
}

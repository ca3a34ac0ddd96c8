import { ModelError, UnsupportedError } from "../../errors.js";
import { formatValue } from "../algebra/format.js";
import { isOrderedSet } from "../logic/logic.js";
import { type BoundPair, type Store, VARIABLE_TYPES, type VariableType } from "../store.js";
import { columnBounds, requireType } from "./bounds.js";

/* Edits of variables. Each leaves the model as it was after a mistake. */

export function setColumnBounds(store: Store, column: number, lower: number, upper: number): void {
  const name = (): string => store.columnName(column);
  if (store.unfixed.has(column)) throw new ModelError(`The variable ${name()} is fixed; call unfix() first.`);
  const [old, wide] = [ownBounds(store, column), store.unnarrowed.get(column)];
  setOwnBounds(store, column, columnBounds(store.columnType(column), lower, upper, name));
  if (wide) store.unnarrowed.set(column, [lower === old[0] ? wide[0] : lower, upper === old[1] ? wide[1] : upper]);
}

export function setColumnType(store: Store, column: number, type: VariableType): void {
  requireType(type);
  typeChange(store, column, type)();
}

/** Checks a new type, and returns the edit that sets it. */
function typeChange(store: Store, column: number, type: VariableType): () => void {
  const wasBinary = store.columnType(column) === "binary";
  const name = (): string => store.columnName(column);
  const remembered = store.unnarrowed.get(column);
  const wide = (wasBinary && remembered) || ownBounds(store, column);
  const bounds = columnBounds(type, wide[0], wide[1], name);
  const value = store.lower.data[column];
  const fault = store.unfixed.has(column) && fixingFault(store, column, type, bounds, value);
  if (fault) throw new ModelError(`The variable ${name()} is fixed at ${value}, so it cannot be ${type}: ${fault}.`);
  return () => {
    setOwnBounds(store, column, bounds);
    store.types.data[column] = VARIABLE_TYPES.indexOf(type);
    store.relaxed.delete(column);
    if (type === "binary") store.unnarrowed.set(column, wide);
    else store.unnarrowed.delete(column);
  };
}

export function setSemicontinuous(store: Store, column: number, isSemicontinuous: boolean): void {
  const name = store.columnName(column);
  requireFlag(isSemicontinuous, name);
  if (store.unfixed.has(column)) throw new ModelError(`The variable ${name} is fixed; call unfix() first.`);
  if (isSemicontinuous) store.semicontinuous.add(column);
  else store.semicontinuous.delete(column);
}

export function requireFlag(semicontinuous: unknown, owner: string): void {
  if (typeof semicontinuous === "boolean") return;
  throw new ModelError(`semicontinuous of ${owner} must be true or false, not ${formatValue(semicontinuous)}.`);
}

export function fixColumn(store: Store, column: number, value: number): void {
  const bounds = ownBounds(store, column);
  const fault = fixingFault(store, column, store.columnType(column), bounds, value);
  if (fault) {
    throw new ModelError(
      `The variable ${store.columnName(column)} cannot be fixed at ${formatValue(value)}: ${fault}.`,
    );
  }
  store.unfixed.set(column, bounds);
  store.lower.data[column] = store.upper.data[column] = value;
}

export function unfixColumn(store: Store, column: number): void {
  const bounds = ownBounds(store, column);
  store.unfixed.delete(column);
  setOwnBounds(store, column, bounds);
}

export function relaxColumns(store: Store): void {
  for (const [id, logic] of store.rows.logic) {
    if (isOrderedSet(logic) || !store.rows.has(id)) continue;
    throw new UnsupportedError(
      `The model cannot be relaxed: the indicator constraint ${store.rows.name(id)} needs ` +
        `${store.columnName(logic.column)} to be binary. Remove the constraint first, or get prices from solveFixed.`,
    );
  }
  for (let column = 0; column < store.columnCount; column++) {
    if (store.columnType(column) !== "continuous") store.relaxed.set(column, store.columnType(column));
  }
  store.types.data.fill(0);
}

export function unrelaxColumns(store: Store): void {
  const edits = Array.from(store.relaxed, ([column, type]) => {
    const [edit, wide] = [typeChange(store, column, type), store.unnarrowed.get(column)];
    return () => {
      edit();
      if (wide) store.unnarrowed.set(column, wide);
    };
  });
  for (const edit of edits) edit();
}

/** Whether the column can only be 0 or 1. */
export function isSwitch(store: Store, column: number): boolean {
  return store.columnType(column) !== "continuous" && store.lower.data[column] > -1 && store.upper.data[column] < 2;
}

function fixingFault(
  store: Store,
  column: number,
  type: VariableType,
  [lower, upper]: BoundPair,
  value: number,
): string | undefined {
  if (!Number.isFinite(value)) return "a finite number is needed";
  if (value === 0 && store.semicontinuous.has(column)) return undefined;
  if (value < lower || value > upper) return `its bounds are ${lower} and ${upper}`;
  return type !== "continuous" && !Number.isInteger(value) ? "it is an integer" : undefined;
}

/** Those that it has when it is not fixed. */
function ownBounds(store: Store, column: number): BoundPair {
  return store.unfixed.get(column) ?? [store.lower.data[column], store.upper.data[column]];
}

function setOwnBounds(store: Store, column: number, bounds: BoundPair): void {
  if (store.unfixed.has(column)) store.unfixed.set(column, bounds);
  else [store.lower.data[column], store.upper.data[column]] = bounds;
}

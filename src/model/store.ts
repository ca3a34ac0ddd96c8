import { List } from "../numeric/list.js";
import type { SparseMatrix } from "../numeric/sparse.js";
import type { Pieces } from "./algebra/form.js";
import type { Sense } from "./problem.js";
import { NameIndex } from "./storage/name-index.js";
import { type Namer, RowStore } from "./storage/rows.js";
import { Slots } from "./storage/slots.js";

export type { BlockLabel } from "./storage/rows.js";

export const VARIABLE_TYPES = ["continuous", "integer", "binary"] as const;

/** Which values a variable takes within its bounds: any, whole numbers, or 0 and 1. */
export type VariableType = "continuous" | "integer" | "binary";

export type BoundPair = readonly [lower: number, upper: number];

/** All of an objective but its linear costs, which are kept with the columns. */
export interface Objective {
  readonly sense: Sense;
  readonly offset: number;
  /** Over the columns that existed when the objective was set. */
  readonly hessian?: SparseMatrix;
  readonly pieces?: Pieces;
  /** The weight of each piece's square. */
  readonly squares?: Pieces;
}

/** What a model holds, in flat arrays. Names are spelled out only when asked for. */
export class Store {
  readonly lower = new List(Float64Array);
  readonly upper = new List(Float64Array);
  readonly cost = new List(Float64Array);
  /** Positions in VARIABLE_TYPES. */
  readonly types = new List(Uint8Array);
  /** The bounds that each fixed column had before. */
  readonly unfixed = new Map<number, BoundPair>();
  /** The bounds that each column had before it was made binary. */
  readonly unnarrowed = new Map<number, BoundPair>();
  /** The type that each relaxed column had before. */
  readonly relaxed = new Map<number, VariableType>();
  readonly semicontinuous = new Set<number>();
  readonly rows = new RowStore();
  /** The handles that were given out, by column and by id. Only `variableAt` and `constraintAt` make and read them. */
  readonly handles = { variables: new Slots<unknown>(), constraints: new Slots<unknown>() };
  objective: Objective = { sense: "minimize", offset: 0 };
  /** How many pieces were made of the columns, whether in use or not. */
  pieceCount = 0;
  private readonly columnNamers: Namer[] = [];
  private readonly columnsByName = new NameIndex("variable", (column) => this.columnName(column));

  get columnCount(): number {
    return this.lower.length;
  }

  get rowCount(): number {
    return this.rows.count;
  }

  addColumn(lower: number, upper: number, type: VariableType, namer: Namer): void {
    this.lower.push(lower);
    this.upper.push(upper);
    this.cost.push(0);
    this.types.push(VARIABLE_TYPES.indexOf(type));
    this.columnNamers.push(namer);
  }

  columnName(column: number): string {
    return this.columnNamers[column](column);
  }

  columnNamed(name: string): number {
    return this.columnsByName.find(name, this.columnCount);
  }

  /** Whether the column may be zero whatever its bounds are. */
  mayBeZero(column: number): boolean {
    return this.semicontinuous.has(column) && !this.unfixed.has(column);
  }

  /** Fills an empty store. Objectives and pieces never change, so the two can share them. */
  copyFrom(source: Store): void {
    for (let j = 0; j < source.columnCount; j++) {
      this.addColumn(source.lower.data[j], source.upper.data[j], source.columnType(j), source.columnNamers[j]);
      this.cost.data[j] = source.cost.data[j];
    }
    source.unfixed.forEach((bounds, column) => this.unfixed.set(column, bounds));
    source.unnarrowed.forEach((bounds, column) => this.unnarrowed.set(column, bounds));
    source.relaxed.forEach((type, column) => this.relaxed.set(column, type));
    source.semicontinuous.forEach((column) => this.semicontinuous.add(column));
    this.rows.copyFrom(source.rows);
    this.objective = source.objective;
    this.pieceCount = source.pieceCount;
  }

  columnType(column: number): VariableType {
    return VARIABLE_TYPES[this.types.data[column]];
  }
}

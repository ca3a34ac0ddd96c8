import type { Origins } from "../model/layout.js";
import type { Columns, Problem } from "../model/problem.js";

export const ALGORITHMS = ["simplex", "ipm"] as const;

/** The simplex method, or an interior-point method. */
export type Algorithm = (typeof ALGORITHMS)[number];

/** What a solver does by itself. Shared reformulations supply the rest, or the problem is refused. */
export interface Capabilities {
  /** Integer variables. */
  readonly integers: boolean;
  /** Convex quadratic objectives over continuous variables. */
  readonly quadratic: boolean;
  /** Variable bounds other than x ≥ 0. */
  readonly bounds: boolean;
  /** Whether an optimum comes with the duals of its rows. */
  readonly duals: boolean;
  /** The algorithms that a caller may ask for. */
  readonly algorithms: readonly Algorithm[];
  /** The largest rows × columns that a dense solver should be given. */
  readonly maxCells?: number;
  /** A search over integers gives its `bound`. Without that, the relaxation is solved first to have one. */
  readonly searchBound?: boolean;
  /** A search over integers heeds `presolve: false`, so the solver can confirm its own optimum. */
  readonly optionalPresolve?: boolean;
}

/** What a backend is told about one solve. */
export interface Settings {
  /** The most seconds that the solve may take. */
  readonly timeLimit?: number;
  /** One of the algorithms in the backend's capabilities. */
  readonly algorithm?: Algorithm;
  /** Options in the solver's own vocabulary, passed through. */
  readonly native?: Readonly<Record<string, string | number | boolean>>;
  /** The solver may call a feasible point optimal once it is this close, in units of the objective. */
  readonly absoluteGap?: number;
  /** A search may call a point optimal once its bound is within this share of the objective, offset included. */
  readonly gap?: number;
  /** A feasible point for a search to begin with. */
  readonly start?: Float64Array;
  /** For a search to call now and then, with its best objective and its bound. Each is infinite until it is known. */
  readonly onProgress?: (state: { readonly objective: number; readonly bound: number }) => void;
  /** @internal For a search to call with each better point that it finds. */
  readonly onPoint?: (values: Float64Array) => void;
  /** @internal Set if most columns are fixed by their reduced costs, which is what a search's own heuristics would try. */
  readonly isCore?: boolean;
  /** @internal The option of that name, for the code around a backend. */
  readonly confirm?: number | boolean;
  /** False for a search that confirms another, and so must not share the faults of its presolve. */
  readonly presolve?: boolean;
  /** Set on a second try, after an answer failed verification: use the tightest tolerances. */
  readonly precise?: boolean;
  /** Heeded during a solve by solvers that can pause. */
  readonly signal?: AbortSignal;
  /** Takes a line about the solver's progress, such as one for each iteration. */
  readonly log?: (line: string) => void;
  /** The most threads that the solver may use. */
  readonly threads?: number;
  /** @internal What column generation tells an interior-point solver about its master. */
  readonly master?: {
    /** The rows may be missed by this many times what `absoluteGap` would allow. */
    readonly rowSlack: number;
    /** Duals at which no column improves, to start from. */
    readonly feasibleDuals?: Float64Array;
    /** Values to start from with them, in place of those of the last solve. */
    readonly values?: Float64Array;
    readonly wantsLeverage: boolean;
  };
}

/** A solver's own, unverified, answer. */
export type Outcome =
  | {
      /** The solver found an optimum. */
      readonly status: "optimal";
      /** The value of each column. */
      readonly values: Float64Array;
      /** The change of the objective per unit of each row's right-hand side, for both senses. */
      readonly duals?: Float64Array;
      /** From a search over integers: no point has a better objective. */
      readonly bound?: number;
      /** @internal How much each column does to hold the duals in place, from 0 to about 1. */
      readonly leverage?: Float64Array;
    }
  | {
      /** The solver found that no point is feasible. */
      readonly status: "infeasible";
      /** A Farkas vector that shows it, signed as duals are. */
      readonly duals?: Float64Array;
    }
  | {
      /** The solver found that the objective improves without end. */
      readonly status: "unbounded";
      /** A direction along which it does, with an entry for each column. */
      readonly ray?: Float64Array;
    }
  | {
      /** No optimum was found, and the solver cannot say whether the problem is infeasible, unbounded or just hard. */
      readonly status: "undecided";
      /** The solver's last point. */
      readonly values?: Float64Array;
      /** Its last duals. */
      readonly duals?: Float64Array;
    }
  | {
      /** A limit or the signal stopped the solver. */
      readonly status: "limit";
      /** The best point so far. */
      readonly values?: Float64Array;
      /** From a search over integers: no point has a better objective. */
      readonly bound?: number;
    };

/** New costs or bounds for a run of consecutive columns. */
export type ColumnChanges = Partial<Pick<Columns, "cost" | "lower" | "upper">>;

/** A continuous problem kept inside a solver, so that each solve starts from the last. */
export interface Session {
  /** Appends columns with linear costs. */
  addColumns(columns: Columns): void;
  /** Removes the columns at these increasing indices; the others keep their order. */
  removeColumns(indices: Int32Array): void;
  /** Changes the costs or bounds of consecutive columns, from the index `first` on. */
  changeColumns(first: number, changes: ColumnChanges): void;
  /** New bounds for all the rows. */
  changeRows?(rowLower: Float64Array, rowUpper: Float64Array): void;
  /** Takes an LP that was edited in any other way, and keeps what it can of the last solve. */
  replace?(problem: Problem, origins: Origins): void;
  /** Solves the problem as it now stands. */
  solve(settings: Settings): Promise<Outcome>;
  /** Frees the solver's memory. The session cannot be used afterwards. */
  dispose(): void;
}

/** A solver. Any object of this shape can be passed as `backend`. */
export interface Backend {
  /** The name that results and messages use. */
  readonly name: string;
  /** What the solver can do by itself. */
  readonly capabilities: Capabilities;
  /** Solves a problem from scratch. hullfit checks the answer before it reports it. */
  solve(problem: Problem, settings: Settings): Promise<Outcome>;
  /** For solvers that can warm-start. Without it, a changed problem is solved from scratch. */
  open?(problem: Problem): Promise<Session>;
  /** @internal Whether a long solve runs on another thread, so that the caller can work meanwhile. */
  leavesThread?(): boolean | Promise<boolean>;
}

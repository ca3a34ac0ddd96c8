import type { ApproximateOptions, Curvature, Extended, FitProgress, FitStatus, FitSummary, FittedTerm } from "hullfit";
import type { ColumnPreview, Equation, FitOptimum, Roles, RowOptions, Segment, TableOptions } from "hullfit/io";

/** A file, and how to read it. */
export interface Source {
  readonly file: File;
  readonly reading: TableOptions & RowOptions;
}

export interface Preview {
  readonly rows: number;
  readonly columns: readonly ColumnPreview[];
  readonly warnings: readonly string[];
}

/** The function of one group, or of all rows if there are no groups. */
export interface FunctionReport {
  readonly level?: string;
  readonly summary: FitSummary<FitStatus, Extended>;
  readonly planes: number;
  /** The function itself: its segments if it has one predictor, and its planes if it has more. */
  readonly segments: readonly Segment[];
  readonly equations: readonly Equation[];
  /** The columns that have a curve of their own. */
  readonly terms: readonly FittedTerm<Extended>[];
}

export interface FitReport {
  readonly summary: FitSummary<FitStatus, Extended>;
  /** The predictors as the fit takes them, such as log(price). */
  readonly x: readonly string[];
  readonly y: string;
  readonly shape: Curvature;
  /** What the effects are measured in: y, its logarithm or its log odds. */
  readonly scale: string;
  /** What the loss and the errors are measured in: y or its logarithm. */
  readonly errorScale: string;
  /** The column of the groups, if each has its own function. */
  readonly by?: string;
  readonly functions: readonly FunctionReport[];
  /** What each level or linear column adds. */
  readonly effects: readonly (readonly [term: string, effect: number | "baseline" | "not determined"])[];
  /** Absent if the fit has none, or if the search for it failed, which a warning then explains. */
  readonly optimum?: FitOptimum;
  readonly warnings: readonly string[];
  readonly files: { readonly fit: string; readonly rows: string; readonly plot: string; readonly narrowPlot: string };
}

export interface PredictionReport {
  readonly predictions: readonly (number | null)[];
  readonly lower?: readonly (number | null)[];
  readonly upper?: readonly (number | null)[];
  readonly warnings: readonly string[];
  readonly csv: string;
}

/** What a worker can be asked to do. */
export interface Jobs {
  preview: { input: Source; output: Preview };
  fit: {
    input: Source & { readonly roles: Roles<Extended>; readonly options: ApproximateOptions<Extended> };
    output: FitReport;
  };
  predict: { input: Source & { readonly savedFit: string }; output: PredictionReport };
}

/** From the page to the worker: one job, and perhaps a request to stop it. */
export type Request =
  { [Kind in keyof Jobs]: { kind: Kind; input: Jobs[Kind]["input"] } }[keyof Jobs] | { kind: "stop" };

/** From the worker to the page: any number of rounds, then a result or an error. */
export type Reply<Output = unknown> =
  | { readonly kind: "round"; readonly progress: FitProgress }
  | { readonly kind: "result"; readonly output: Output }
  | { readonly kind: "error"; readonly message: string };

import { INSPECT } from "../../model/interop/inspect.js";
import { toFrontier } from "./efficiency.js";
import { FittedFunction } from "../function/fitted-function.js";
import type { FunctionData } from "../function/function-data.js";
import type { Level } from "../problem/levels.js";
import { jointColumns } from "../problem/term-shape.js";
import type { Certificate } from "../proof/certificate.js";
import { type Band, bandAround } from "./band.js";
import { type ExactStatus, type FitStatus, type FitSummary, hasBound } from "./summary.js";

/** What a fit knows about the rows that it was made from. */
export interface FitDetails {
  /** The fitted value of each row. */
  readonly fitted: readonly number[];
  /** Each row's y less its fitted value. */
  readonly residuals: readonly number[];
  /** The dual point that proves `bound`. */
  readonly certificate: Certificate;
  /** Seconds spent in each phase. */
  readonly phases: Readonly<Record<string, number>>;
}

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- the constructor assigns every member */
export interface SummarizedFit<Status extends FitStatus = ExactStatus> extends FitSummary<Status> {
  /**
   * One level of a fit with `by`: its function, and the summary of its own rows. Its `bound` holds with the shared
   * coefficients as they are.
   */
  level(level: Level): SummarizedFit<Status>;
}

/** A fitted function with its summary: all that a saved fit holds. */
export class SummarizedFit<Status extends FitStatus = ExactStatus> extends FittedFunction {
  constructor(data: FunctionData, summary: FitSummary<Status>) {
    super(data);
    Object.assign(this, summary);
  }

  /** The frontier at a point, for a fit with an `efficiency`: above the fit for production, and below it for cost. */
  frontier(point: ArrayLike<number>, linear: ArrayLike<number> = []): number {
    return toFrontier(this, this.predict(point, linear));
  }

  /** The prediction interval at a point, for a fit with an `interval`. */
  band(point: ArrayLike<number>, linear: ArrayLike<number> = []): Band {
    return bandAround(this, this.predict(point, linear));
  }

  /** @internal */
  [INSPECT](): string {
    const { names, shape, planes, terms = [], rows, loss, status, objective, bound, gap, warnings } = this;
    const linear = names.linear.length > 0 ? `, linear in ${names.linear.join(", ")}` : "";
    const [value, least] = [objective, bound].map((number) => Number(number.toPrecision(7)));
    const proof = hasBound(this) ? `, bound ${least}, gap ${gap.toPrecision(2)}` : "";
    const joint = jointColumns(names.x, terms).map((k) => names.x[k]);
    const curves = terms.map((term) => `, ${term.shape} in ${term.column}`).join("");
    return [
      joint.length > 0
        ? `${shape} fit of ${names.y} on ${joint.join(", ")}${curves}${linear}: ${planes.length} plane(s) from ${rows} rows`
        : `fit of ${names.y}${curves}${linear}: from ${rows} rows`,
      `  ${status}: ${loss} loss ${value}${proof}`,
      ...warnings.map((warning) => `  warning: ${warning}`),
    ].join("\n");
  }
}

/** A function with its summary, and the values at the rows that it was fitted to. */
export type Fit<Status extends FitStatus = ExactStatus> = SummarizedFit<Status> & FitDetails;

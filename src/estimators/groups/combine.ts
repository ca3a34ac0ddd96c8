// Takes the fits of the levels, and gives one fit of all rows, with one objective, bound, gap and certificate.
import { rowOf, rowTimes } from "../../numeric/dense.js";
import { gather, total } from "../../numeric/vectors.js";
import { anchorsOf } from "../function/linear-terms.js";
import { listLevels } from "../problem/levels.js";
import { selectObservations } from "../problem/observations.js";
import { type Certificate, NO_FLOWS } from "../proof/certificate.js";
import { type ApproximateRequest, describeEstimator } from "../result/assemble.js";
import { accuracyOfFit } from "../result/deviance-accuracy.js";
import { GroupedFit } from "../result/grouped-fit.js";
import type { Fit } from "../result/summarized-fit.js";
import { type FitStatus, type FitSummary, summaryOf } from "../result/summary.js";
import type { SharedTerms } from "./shared/index.js";
import { mergeWarnings } from "./warnings.js";

/** A fit has the first of these statuses that any of its levels has. */
const WORST_FIRST = ["limit", "failure", "approximate", "optimal"] as const;

const UNPROVED =
  "round-off kept the gap open. The usual cause is linear terms that almost repeat each other or the predictors, or " +
  "levels whose responses differ enormously in size";

/** A level, its rows in the data, and the fit of those. */
export interface FittedLevel {
  readonly level: string;
  readonly rows: Int32Array;
  readonly fit: Fit<FitStatus>;
}

type Verdict = Pick<Fit<FitStatus>, "status" | "bound" | "gap" | "certificate" | "method" | "backend" | "rounds">;

/** With `shared`, the levels were fitted to what those linear terms leave. */
export function combineLevels(
  request: ApproximateRequest,
  parts: readonly FittedLevel[],
  shared?: SharedTerms,
): Fit<FitStatus> {
  const { data, options, clock } = request;
  const { names, y, weights } = data;
  const coefficients = shared?.coefficients ?? [];
  const [heights, fitted] = [0, 1].map(() => new Array<number>(y.length).fill(NaN));
  for (const { rows, fit } of parts) {
    rows.forEach((row, k) => {
      heights[row] =
        (fit.link ? fit.predictLink(rowOf(data.x, row)) : fit.fitted[k]) + rowTimes(data.linear, row, coefficients);
      // Under a link the linear terms were an offset, which the level's values include.
      fitted[row] = fit.link ? fit.fitted[k] : heights[row];
    });
  }
  const residuals = fitted.map((value, row) => y[row] - value);
  const totalWeight = total(weights);
  const shares = parts.map(({ rows }) => total(gather(weights, rows)) / totalWeight);
  const mean = (figure: (fit: Fit<FitStatus>) => number | undefined): number =>
    total(parts.map(({ fit }, k) => shares[k] * (figure(fit) ?? NaN)));
  const objective = mean((fit) => fit.objective);
  const apart = judgeApart(
    parts,
    y.length,
    mean((fit) => fit.bound),
  );
  const { certificate, ...verdict } = shared ? judgeTogether(apart, shared, objective, heights) : apart;

  const affineLoss = mean((fit) => fit.affineLoss);
  const heldOut = { loss: mean((fit) => fit.heldOut?.loss), affineLoss: mean((fit) => fit.heldOut?.affineLoss) };
  const summary: FitSummary<FitStatus> = {
    ...verdict,
    objective,
    rows: y.length,
    // A bound that each level chose for itself is in that level's summary.
    ...describeEstimator(data, options.maxSlope === "auto" ? { ...options, maxSlope: undefined } : options),
    ...(!shared && affineLoss >= 0 && { affineLoss }),
    ...(heldOut.loss >= 0 && { heldOut }),
    accuracy: accuracyOfFit(parts[0].fit, data, fitted, objective),
    undetermined: shared?.undetermined,
    seconds: clock.seconds,
    warnings: [...(shared?.warnings ?? []), ...findWarnings(request, parts, verdict.status)],
  };
  const levels = parts.map(({ level, rows, fit }) => {
    const accuracy = accuracyOfFit(fit, selectObservations(data, rows), gather(fitted, rows), fit.objective);
    // A level is no better than the coefficients that it was given.
    const common = shared && { status: summary.status, undetermined: shared.undetermined };
    return { level, function: fit, summary: { ...summaryOf(fit), accuracy, ...common } };
  });
  const reference = shared && (shared.reference ?? anchorsOf(data).mean);
  const { shape, error, link } = parts[0].fit;
  const common = { names, shape, error, link, coefficients, reference };
  return Object.assign(new GroupedFit(common, summary, levels), {
    fitted,
    residuals,
    certificate,
    phases: clock.phases,
  });
}

/** The gap is the widest of the levels', so that each is as good on its own scale as the status says. */
function judgeApart(parts: readonly FittedLevel[], rowCount: number, bound: number): Verdict {
  const largest = parts.reduce((best, part) => (part.rows.length > best.rows.length ? part : best)).fit;
  return {
    status: WORST_FIRST.find((status) => parts.some(({ fit }) => fit.status === status)) ?? "optimal",
    bound,
    gap: parts.reduce((widest, { fit }) => Math.max(widest, fit.gap), 0),
    certificate: joinCertificates(parts, rowCount),
    method: largest.method,
    backend: largest.backend,
    rounds: parts.reduce((most, { fit }) => Math.max(most, fit.rounds), 0),
  };
}

/** The levels' own bounds hold only at the coefficients that they were given, so the bound is that of the joint proof. */
function judgeTogether(apart: Verdict, shared: SharedTerms, objective: number, heights: readonly number[]): Verdict {
  const wasStopped = shared.wasStopped || apart.status === "limit";
  if (!shared.judge) {
    const certificate = { multipliers: new Float64Array(heights.length), flows: NO_FLOWS };
    return { ...apart, status: wasStopped ? "limit" : "approximate", bound: 0, gap: Math.sign(objective), certificate };
  }
  const { isOptimal, ...proved } = shared.judge({ objective, heights, bound: apart.bound, gap: apart.gap });
  const unproved = wasStopped ? "limit" : apart.status === "approximate" ? "approximate" : "failure";
  return { ...proved, status: isOptimal ? "optimal" : unproved };
}

/** Multipliers are on the scale of the total loss, which is the sum of the levels', so they only change places. */
function joinCertificates(parts: readonly FittedLevel[], rowCount: number): Certificate {
  const multipliers = new Float64Array(rowCount);
  for (const { rows, fit } of parts) rows.forEach((row, k) => (multipliers[row] = fit.certificate.multipliers[k]));
  if (parts.every(({ fit }) => !fit.certificate.flows)) return { multipliers };
  const count = total(parts.map(({ fit }) => fit.certificate.flows?.amount.length ?? 0));
  const flows = { from: new Int32Array(count), to: new Int32Array(count), amount: new Float64Array(count) };
  let end = 0;
  for (const { rows, fit } of parts) {
    const own = fit.certificate.flows;
    for (let k = 0; own && k < own.amount.length; k++, end++) {
      flows.from[end] = rows[own.from[k]];
      flows.to[end] = rows[own.to[k]];
      flows.amount[end] = own.amount[k];
    }
  }
  return { multipliers, flows };
}

function findWarnings({ data }: ApproximateRequest, parts: readonly FittedLevel[], status: FitStatus): string[] {
  const column = data.names.by ?? "";
  const kept = new Set(parts.map(({ level }) => level));
  const empty = data.by?.levels.filter((level) => !kept.has(level)) ?? [];
  const failed = parts.filter(({ fit }) => fit.status === "failure");
  // Beside linear terms a level is asked for a smaller gap than the fit needs, and may miss that without harm.
  const relevant = status === "optimal" ? parts.filter((part) => !failed.includes(part)) : parts;
  const own = relevant.map(({ level, fit }) => ({ level, warnings: fit.warnings }));
  return [
    ...(empty.length > 0 ? [`where ${column} is ${listLevels(empty)}: all weights are zero, so there is no fit`] : []),
    ...(status === "failure" && failed.length === 0 ? [UNPROVED] : []),
    ...mergeWarnings(column, own),
  ];
}

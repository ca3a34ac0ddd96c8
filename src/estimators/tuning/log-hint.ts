// Takes a fit, and says if the logarithm of y would predict clearly better. It cross-validates one cheap additive model
// on both scales, and judges both by the user's loss in the units of y. See docs/internals/tuning.md.
import { Random } from "../../numeric/random.js";
import { clamp, gather, indicesWhere, total } from "../../numeric/vectors.js";
import { option } from "../../schema/mentions.js";
import { describeLoss } from "../problem/loss.js";
import { type Observations, selectObservations } from "../problem/observations.js";
import { withStandIns } from "../problem/stand-ins.js";
import type { ApproximateRequest, FitRequest } from "../result/assemble.js";
import type { Fit } from "../result/summarized-fit.js";
import type { FitStatus } from "../result/summary.js";
import { Folds } from "./search/folds.js";
import { TuningSearch } from "./search/search.js";
import { setUp } from "./terms/additive.js";

const TRIAL = { rows: 500, folds: 4, segments: 5, rowsPerSegment: 15 };
/** With fewer rows for each coefficient of a plane, held-out errors tell too little. */
const ROWS_PER_COLUMN = 8;
/** If the greatest y is less than this multiple of the least, its logarithm is nearly straight. */
const LEAST_RATIO = 1.5;
/** The logarithm is clearly better with this share of the loss, and a gain of this many standard errors. */
const CLEARLY = { share: 0.85, errors: 2 };

/** A warning, or none. */
export async function logHint(request: ApproximateRequest, fit: Fit<FitStatus>): Promise<string[]> {
  const { data, options } = request;
  const used = indicesWhere(data.y.length, (row) => data.weights[row] > 0);
  if (!mayTakeLog(data, fit, used)) return [];
  const rows =
    used.length > TRIAL.rows
      ? Int32Array.from(new Random(0).permutation(used.length).slice(0, TRIAL.rows), (k) => used[k])
      : used;
  const some = selectObservations(data, rows);
  const loss = describeLoss(options);
  const lossesOf = (errors: Float64Array): Float64Array =>
    errors.map((error, k) => some.weights[k] * loss.value(error));
  const trial = { ...request, data: some, options: withStandIns(options, data.names.x) };

  // Huber's delta is in the units of y.
  const onLogs = options.loss === "huber" ? { ...trial.options, loss: "lad" as const } : trial.options;
  const inLogs = await heldOutErrors({ ...trial, data: { ...some, y: some.y.map(Math.log) }, options: onLogs });
  if (!inLogs) return [];
  const logged = lossesOf(inLogs.map((error, k) => -some.y[k] * Math.expm1(-error)));
  // The fit may be far better than the cheap model, as where f holds an interaction. So it has to be beaten too.
  const optimism = fit.heldOut ? fit.heldOut.loss / fit.objective : 1;
  const ofFit = optimism * total(lossesOf(gather(fit.residuals, rows)));
  if (!(total(logged) < CLEARLY.share * ofFit)) return [];

  const asGiven = await heldOutErrors(trial);
  if (!asGiven) return [];
  const plain = lossesOf(asGiven);
  const gains = plain.map((own, k) => own - logged[k]);
  const gain = total(gains);
  const error = Math.sqrt(total(gains.map((own) => (own - gain / gains.length) ** 2)));
  const share = total(logged) / Math.min(ofFit, total(plain));
  if (!(share < CLEARLY.share && gain > CLEARLY.errors * error)) return [];
  return [
    `the logarithm of ${JSON.stringify(data.names.y)} would predict clearly better, with about ` +
      `${Math.floor(100 * (1 - share))}% less loss in its own units; for a table, try ${option("log", data.names.y)}`,
  ];
}

/** Whether y has a logarithm that differs from it, and the fit has nothing that would change its meaning there. */
function mayTakeLog({ names, x, linear, y }: Observations, fit: Fit<FitStatus>, used: Int32Array): boolean {
  const isOnLogs =
    fit.link || fit.error === "multiplicative" || names.encodings?.some(({ column }) => column === names.y);
  const isFinished = fit.status === "optimal" || fit.status === "approximate";
  if (isOnLogs || !isFinished || fit.returns || fit.maxSlope || fit.maxPlanes) return false;
  const values = gather(y, used);
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const hasRows = Math.min(used.length, TRIAL.rows) >= ROWS_PER_COLUMN * (1 + x.width + linear.width);
  return hasRows && least > 0 && most > LEAST_RATIO * least;
}

/** Those of terms with a few segments each, on the default backend and in the units of the data. Undefined if time ran out. */
async function heldOutErrors(request: FitRequest): Promise<Float64Array | undefined> {
  const { standardized, job } = setUp(request);
  const affordable = Math.floor(job.training.y.length / (TRIAL.rowsPerSegment * job.signs.length));
  const segments = job.signs.map(() => clamp(affordable, 2, TRIAL.segments));
  const search = new TuningSearch(request.clock, undefined, 1);
  const [path] = await search.validate("logarithm", "fitSmoothly", new Folds(job.training, TRIAL.folds), [
    (split) => ({ ...split, signs: job.signs, segments, solver: {} }),
  ]);
  return path.at(0)?.residuals.map((residual) => standardized.yUnit * residual);
}

// Takes a standardized sample, and gives the fit of the option `tune`: candidates are cross-validated, blended,
// refitted on all rows, and restated as one maximum of planes. See docs/internals/tuning.md.
import { roughQuantile } from "../../numeric/sizes.js";
import { total } from "../../numeric/vectors.js";
import type { FitOptions } from "../options.js";
import { fitAffine } from "../planes/affine.js";
import { ridgeAround, ROUGH, typicalResidual } from "../planes/descent.js";
import { type LinkedSample, logLinkOf } from "../planes/link.js";
import type { MaxAffine } from "../problem/max-affine.js";
import { isUnivariate, type Sample, thinned } from "../problem/sample.js";
import type { Standardized } from "../problem/standard/standardize.js";
import type { FitRequest } from "../result/assemble.js";
import type { Fit } from "../result/summarized-fit.js";
import { type FitStatus, PART_KIND, PART_VARIANT, type SearchChoice } from "../result/summary.js";
import { approximateFit } from "./approximate-fit.js";
import { chooseBlend } from "./blend/choose.js";
import { SEARCH_ROWS } from "./search/folds.js";
import { type BlendPart, tryParts } from "./blend/parts.js";
import { solverOf } from "./search/rough-fit.js";
import { stoppedWarning, TuningSearch } from "./search/search.js";
import { asTangentPlanes, type Summand, summandsOf } from "./blend/tangents.js";

/** The rest of the time is for fitting the choice to all rows. */
const SEARCH_TIME_SHARE = 3 / 4;
/** In several dimensions, an exact part is fitted to at most this many rows, and by default to this gap. */
const FINAL = { rows: 20_000, gap: 3e-3 };
/** The result follows the blend to this share of the typical held-out residual. */
const FLATTENING = 0.02;
/** Under a multiplicative error, the tolerance is relative to this quantile of y. */
const SMALL_ROWS = 0.02;

/** The blend of affine, few-plane and exact fits that has the least held-out loss, as one maximum of planes. */
export async function tune(request: FitRequest, standardized: Standardized): Promise<Fit<FitStatus>> {
  const { options, clock } = request;
  const all = standardized.sample;
  const sample: LinkedSample = thinned(all, SEARCH_ROWS);
  const search = new TuningSearch(clock, options.onProgress, SEARCH_TIME_SHARE);
  const finish = new TuningSearch(clock, options.onProgress, 1);
  const conclude = (fitted: MaxAffine, choice: SearchChoice): Promise<Fit<FitStatus>> => {
    const wasStopped = search.wasStopped || finish.wasStopped;
    const warnings = wasStopped ? [stoppedWarning("the best predictions")] : [];
    return approximateFit(request, standardized, fitted, { ...choice, wasStopped, warnings });
  };

  // Fits to other errors than the user's are not repeated on more rows.
  const toRelative =
    sample === all && !sample.link && !sample.deviance ? logLinkOf(standardized, request.data.y) : undefined;
  const parts = await clock.time("cross-validation", () => tryParts(search, sample, toRelative, options));
  if (parts.length === 0) {
    return conclude((await fitAffine(all)).fitted, { blend: [{ kind: "affine", share: 1 }] });
  }
  const [affine] = parts;
  const { shares, residuals } = chooseBlend(parts, sample, toRelative);

  const fitted = await clock.time("blend", async () => {
    const terms: Summand[] = [];
    for (const [part, share] of shares) {
      const rows = sample === all ? part.sample : all;
      terms.push(...summandsOf(await refit(finish, part, rows, options), share));
    }
    const { link, y } = sample;
    // An error in the logarithm is a share of the value, so the small rows set the tolerance.
    const size = link ? roughQuantile(y.length, (i) => link.offset + link.sign * y[i], SMALL_ROWS) : 1;
    // The noise of a row is about 1 in the log odds, or less in the logarithm of a large count.
    const noise = sample.deviance ? Math.min(1, 1 / Math.sqrt(sample.deviance.unit)) : typicalResidual(residuals);
    return asTangentPlanes(terms, sample.x, FLATTENING * size * noise, clock);
  });
  return conclude(fitted, {
    blend: sharesByKind(shares),
    heldOut: {
      loss: standardized.meanLoss(residuals, sample),
      affineLoss: standardized.meanLoss(affine.residuals, sample),
    },
  });
}

function sharesByKind(shares: ReadonlyMap<BlendPart, number>): SearchChoice["blend"] {
  const shareOf = (kind: BlendPart["kind"]): number =>
    total(Array.from(shares, ([part, share]) => (part.kind === kind ? share : 0)));
  return [
    ...PART_KIND.choices.map((kind) => ({ kind, share: shareOf(kind) })),
    ...PART_VARIANT.choices.map((variant) => ({ kind: "planes" as const, variant, share: shareOf(variant) })),
  ].filter(({ share }) => share > 0);
}

/** The functions whose mean is a part, made from all rows. If time runs out, the folds' fits are used instead. */
async function refit(
  search: TuningSearch,
  part: BlendPart,
  sample: Sample,
  options: FitOptions,
): Promise<readonly MaxAffine[]> {
  if (part.kind === "affine") return [(await fitAffine(sample)).fitted];
  if (part.kind === "planes") {
    // Together the members have seen each row of the search, and averaging them lowers the variance.
    if (sample === part.sample) return part.members;
    const ridge = ridgeAround(sample, await fitAffine(sample), part.ridge);
    const jobs = part.members.map((member) => ({ sample, member, ridge, efforts: ROUGH }));
    const settled = await search.run("all rows", "settleMember", jobs);
    return settled.map((member, k) => member ?? part.members[k]);
  }
  if (part.kind === "relative" || part.kind === "quadratic") return part.members;
  const training = isUnivariate(sample) ? sample : thinned(sample, FINAL.rows);
  const solver = solverOf(options, options.gap ?? FINAL.gap);
  const [trial] = await search.run("all rows", "fitRoughly", [
    { training, shape: part.shape, trend: part.trend, solver },
  ]);
  return trial ? [trial.fitted] : part.members;
}

import { Random } from "../../../numeric/random.js";
import type { Sample } from "../../problem/sample.js";
import { type Candidate, leastLoss, lossOf } from "../search/folds.js";

/** Shares come in steps of one over at most this, which is too coarse to fit the held-out rows' noise. */
const PICKS = 4;
/** On few rows chance decides between close candidates, so the choice is averaged over random weights of the rows. */
const REPEATS = { count: 8, rows: 2000 };

export interface Blend<Part> {
  /** They sum to 1, so the blend has the shape and the slope bounds of its parts. */
  readonly shares: ReadonlyMap<Part, number>;
  /** On held-out rows. */
  readonly residuals: Float64Array;
}

/** A weighted mean of candidates with a low held-out loss on the sample. */
export function blend<Part extends Candidate>(candidates: readonly Part[], sample: Sample): Blend<Part> {
  const random = new Random(0);
  const shaken = (): Sample => ({
    ...sample,
    weights: sample.weights.map((weight) => -weight * Math.log(random.uniform())),
  });
  const judges = sample.y.length > REPEATS.rows ? [sample] : Array.from({ length: REPEATS.count }, shaken);
  const shares = new Map<Part, number>();
  for (const picks of judges.map((judge) => pickGreedily(candidates, judge))) {
    for (const pick of picks) shares.set(pick, (shares.get(pick) ?? 0) + 1 / (picks.length * judges.length));
  }
  const residuals = new Float64Array(sample.y.length);
  for (const [part, share] of shares) part.residuals.forEach((residual, row) => (residuals[row] += share * residual));
  return { shares, residuals };
}

/** Picks, again and again, the candidate that most improves the mean of those picked, and keeps the best such mean. */
function pickGreedily<Part extends Candidate>(candidates: readonly Part[], judge: Sample): Part[] {
  const means = [{ picks: [] as Part[], residuals: new Float64Array(judge.y.length), loss: Infinity }];
  for (let count = 1; count <= PICKS; count++) {
    const last = means[count - 1];
    const extended = candidates.map((pick) => {
      const residuals = last.residuals.slice();
      for (let row = 0; row < residuals.length; row++) residuals[row] += (pick.residuals[row] - residuals[row]) / count;
      return { picks: [...last.picks, pick], residuals, loss: lossOf(judge, residuals) };
    });
    means.push(leastLoss(extended));
  }
  return leastLoss(means.slice(1)).picks;
}

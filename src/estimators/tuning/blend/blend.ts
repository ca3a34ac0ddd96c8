// Takes candidates with their held-out residuals, and gives the weights of their best mean. It is ensemble selection
// (Caruana, Niculescu-Mizil, Crew and Ksikes 2004).
import { Random } from "../../../numeric/random.js";
import { addMultiple } from "../../../numeric/vectors.js";
import { lossOf, type Sample } from "../../problem/sample.js";
import { type CandidateFit, leastLoss } from "../search/folds.js";

/** A blend is the mean of at most so many picks. Coarse shares are less apt to overfit the held-out rows. */
const PICKS = 4;
/** On few rows chance decides between close candidates, so the choice is averaged over a Bayesian bootstrap. */
const REPEATS = { count: 8, rows: 2000 };

export interface Blend<Part> {
  /** They sum to 1, so the blend has the shape and the slope bounds of its parts. */
  readonly shares: ReadonlyMap<Part, number>;
  /** On held-out rows. */
  readonly residuals: Float64Array;
}

/** A weighted mean of candidates with a low held-out loss on the sample. */
export function blend<Part extends CandidateFit>(candidates: readonly Part[], sample: Sample): Blend<Part> {
  const random = new Random(0);
  const exponential = (mean: number): number => -mean * Math.log(random.uniform());
  const resampled = (): Sample => ({ ...sample, weights: sample.weights.map(exponential) });
  const replicates = sample.y.length > REPEATS.rows ? [sample] : Array.from({ length: REPEATS.count }, resampled);
  const shares = new Map<Part, number>();
  for (const picks of replicates.map((replicate) => pickGreedily(candidates, replicate))) {
    for (const pick of picks) shares.set(pick, (shares.get(pick) ?? 0) + 1 / (picks.length * replicates.length));
  }
  const residuals = new Float64Array(sample.y.length);
  for (const [part, share] of shares) addMultiple(residuals, share, part.residuals);
  return { shares, residuals };
}

/** Forward selection with replacement: adds the candidate that most improves the mean, and keeps the best mean found. */
function pickGreedily<Part extends CandidateFit>(candidates: readonly Part[], sample: Sample): Part[] {
  const means = [{ picks: [] as Part[], residuals: new Float64Array(sample.y.length), loss: Infinity }];
  for (let count = 1; count <= PICKS; count++) {
    const last = means[count - 1];
    const extended = candidates.map((pick) => {
      const residuals = last.residuals.slice();
      for (let row = 0; row < residuals.length; row++) residuals[row] += (pick.residuals[row] - residuals[row]) / count;
      return { picks: [...last.picks, pick], residuals, loss: lossOf(sample, residuals) };
    });
    means.push(leastLoss(extended));
  }
  return leastLoss(means.slice(1)).picks;
}

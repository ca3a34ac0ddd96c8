import { optimalFit } from "./optimal-fit.js";
import { Random } from "./random.js";
import { eimse, median, times } from "./statistics.js";
import { DEFAULT_SEED, design, QUADRATIC_NOISE, trueValues } from "./systems.js";

/** Each has median 0, and is scaled like the noise of §4.1. */
export const NOISES = {
  Gaussian: (random: Random): number => random.normal(),
  Laplace: (random: Random): number => random.exponential() - random.exponential(),
  "Student's t, 2 degrees of freedom": (random: Random): number => random.normal() / Math.sqrt(random.exponential()),
  Cauchy: (random: Random): number => random.normal() / random.normal(),
  "Gaussian, 5% of rows 20 times as wide": (random: Random): number =>
    random.normal() * (random.uniform() < 0.05 ? 20 : 1),
};

interface Comparison {
  /** Median EIMSE: under the heaviest tails, the mean does not exist. */
  readonly lad: number;
  readonly ls: number;
  /** The replications in which LAD had the lower EIMSE. */
  readonly wins: number;
}

/** Fits the paper's quadratic by both losses, on the same data. */
export async function compareLosses(noise: keyof typeof NOISES, n: number, replications: number): Promise<Comparison> {
  const x = design("quadratic", n);
  const truth = trueValues("quadratic", x);
  const errors = { lad: [] as number[], ls: [] as number[] };
  for (const random of times(replications, (replication) => new Random(DEFAULT_SEED, noise, n, replication))) {
    const y = truth.map((value) => value + QUADRATIC_NOISE * NOISES[noise](random));
    for (const loss of ["lad", "ls"] as const) errors[loss].push(eimse(await optimalFit({ x, y }, { loss }), truth));
  }
  const wins = errors.lad.filter((error, k) => error < errors.ls[k]).length;
  return { lad: median(errors.lad), ls: median(errors.ls), wins };
}

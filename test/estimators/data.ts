import { Random } from "../../examples/paper/random.js";

/** Uniform points in [−1, 1]^d, with y = |x|² plus Gaussian noise. */
export function bowl(n, d, seed = 1, noise = 0.3) {
  const random = new Random("test bowl", seed);
  const x = Array.from({ length: n }, () => Array.from({ length: d }, () => 2 * random.uniform() - 1));
  return { x, y: x.map((point) => Math.hypot(...point) ** 2 + noise * random.normal()) };
}

export const relativeError = (value, expected) => Math.abs(value / expected - 1);

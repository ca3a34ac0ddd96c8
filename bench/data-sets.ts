// Seeded data for the benchmarks and the tests.
import { Random } from "../examples/paper/random.js";
import { times } from "../examples/paper/statistics.js";
import { DEFAULT_SEED } from "../examples/paper/systems.js";

export interface DataSet {
  readonly x: number[][];
  readonly y: number[];
}

/** Uniform points in [−1, 1]^d, with y = |x|² plus Gaussian noise. */
export function bowl(n: number, d: number, seed = DEFAULT_SEED, noise = 0.3): DataSet {
  const random = new Random(seed, "bowl", n, d);
  const x = times(n, () => times(d, () => 2 * random.uniform() - 1));
  return { x, y: x.map((point) => Math.hypot(...point) ** 2 + noise * random.normal()) };
}

/** A function on [0, 1] for each of some shapes. */
const CURVES = {
  increasing: (z: number) => Math.tanh(6 * z - 3),
  decreasing: (z: number) => -z - Math.sin(6 * z) / 6,
  convex: (z: number) => 4 * (z - 0.4) ** 2,
  concave: (z: number) => -4 * (z - 0.6) ** 2,
  "concave-increasing": Math.sqrt,
  "convex-decreasing": (z: number) => Math.exp(-3 * z),
};

export type ColumnShape = keyof typeof CURVES;

/** Uniform columns in [0, 1], with y the sum of a curve of each plus Gaussian noise. */
export function additive(n: number, shapes: readonly ColumnShape[], seed = DEFAULT_SEED, noise = 0.3): DataSet {
  const random = new Random(seed, "additive", n, shapes.length);
  const x = times(n, () => shapes.map(() => random.uniform()));
  return { x, y: x.map((point) => point.reduce((sum, z, k) => sum + CURVES[shapes[k]](z), noise * random.normal())) };
}

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

/** Like readings from a plant: four correlated, rounded columns, one of them skewed, and a nearly affine response. */
export function plant(n: number, seed = DEFAULT_SEED): DataSet {
  const random = new Random(seed, "plant", n);
  const x = times(n, () => {
    const season = Math.sin(2 * Math.PI * random.uniform()) + 0.4 * random.normal();
    const humidity = Math.min(100, 100 - 25 * Math.exp(0.3 * season + 0.4 * random.normal()));
    const readings = [
      20 + 9 * season,
      54 + 13 * season + 6 * random.normal(),
      1013 - 3.5 * season + 5 * random.normal(),
    ];
    return [...readings, humidity].map((reading) => rounded(reading, 2));
  });
  const output = ([heat, vacuum, pressure, humidity]: number[]): number =>
    455 - 2 * heat - 0.23 * vacuum + 0.06 * pressure - 0.16 * humidity + 0.02 * (heat - 20) ** 2;
  return { x, y: x.map((point) => rounded(output(point) + 4 * random.normal(), 2)) };
}

/** Like a census: a skewed income, an age in whole years, and a capped price whose noise grows with its size. */
export function homes(n: number, seed = DEFAULT_SEED): DataSet {
  const random = new Random(seed, "homes", n);
  const x = times(n, () => [
    rounded(Math.min(15, 3.5 * Math.exp(0.47 * random.normal())), 4),
    Math.min(52, 1 + Math.floor(56 * random.uniform())),
  ]);
  const price = ([income, age]: number[]): number => (4e4 * income + 1500 * age) * Math.exp(0.35 * random.normal());
  return { x, y: x.map((point) => 100 * Math.round(Math.min(5e5, price(point)) / 100)) };
}

/** With the columns x1, x2, … and y. */
export function toCsv({ x, y }: DataSet): string {
  const header = [...x[0].map((_, k) => `x${k + 1}`), "y"].join();
  return [header, ...x.map((point, i) => [...point, y[i]].map((value) => value.toPrecision(12)).join())].join("\n");
}

/** The same rows with a yes or no for y, whose log odds are 3 (y − its mean). */
export function outcomes({ x, y }: DataSet, seed = DEFAULT_SEED): DataSet {
  const random = new Random(seed, "outcomes", y.length);
  const mean = y.reduce((sum, value) => sum + value) / y.length;
  return { x, y: y.map((value) => Number(random.uniform() < 1 / (1 + Math.exp(3 * (mean - value))))) };
}

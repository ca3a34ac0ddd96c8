import { Random } from "../../../src/numeric/random.js";

/** Rows in levels that each have a bowl of their own, with two linear terms that they share. */
export function groupedData(sizes: number[], columns: number, seed = 1) {
  const random = new Random(seed);
  const by = sizes.flatMap((size, k) => Array<string>(size).fill(`level ${k}`));
  const order = Array.from(random.permutation(by.length), (k) => by[k]);
  const round = (value: number) => Math.round(1000 * value) / 1000;
  const x = order.map(() => Array.from({ length: columns }, () => round(random.normal())));
  const linear = x.map((point) => [round(point[0] + random.normal()), random.below(2)]);
  const y = x.map((point, i) => {
    const k = Number(order[i].slice(6));
    const bowl = point.reduce((sum, value) => sum + (1 + (k % 3)) * (value - k / sizes.length) ** 2, 5 * k);
    return round(bowl + 2 * linear[i][0] - linear[i][1] + random.normal());
  });
  return { data: { x, y }, by: order, linear, weights: y.map(() => 1 + random.below(3)) };
}

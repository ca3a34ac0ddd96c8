import { Random } from "../../../examples/paper/random.js";

const rows = Array.from({ length: 24 }, (_, k) => k + 1);

/** A small table in which some rows can be separated. */
export const SMALL = {
  x: rows.map((i) => [((7 * i) % 24) / 4, ((i * i) % 13) / 2]),
  yes: [0, 0, 0, 1, 0, 1, 1, 1, 1, 1, 1, 0, 1, 0, 0, 0, 1, 1, 1, 1, 1, 1, 0, 1],
  counts: [0, 1, 2, 0, 0, 1, 3, 0, 0, 3, 2, 0, 0, 3, 1, 0, 1, 1, 1, 0, 0, 1, 1, 2],
  odd: rows.map((i) => i % 2),
  sizes: rows.map((i) => 1 + (i % 3)),
};

export const bowlAt = (point) => -1.5 + (3 * point.reduce((sum, value) => sum + value * value, 0)) / point.length;

/** Points in [−1, 1]^d, with responses whose log odds or log mean are `eta`. */
export function draw(loss, n, d, seed, eta = bowlAt) {
  const random = new Random(seed, loss, n, d);
  const x = Array.from({ length: n }, () => Array.from({ length: d }, () => 2 * random.uniform() - 1));
  function count(mean) {
    let events = 0;
    for (let time = -Math.log(random.uniform()); time < mean; time -= Math.log(random.uniform())) events++;
    return events;
  }
  const respond = (value) =>
    loss === "logistic" ? Number(random.uniform() < 1 / (1 + Math.exp(-value))) : count(Math.exp(value));
  return { x, y: x.map((point) => respond(eta(point))) };
}

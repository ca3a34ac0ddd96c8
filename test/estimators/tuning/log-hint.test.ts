import { fit } from "hullfit";
import { expect, test } from "vitest";
import { simulate } from "./data.js";

const point = (random) => [random.uniform(), random.uniform()];
const sum = ([a, b]) => 2 * Math.sqrt(a) + 2 * b * b;
const factors = simulate(
  200,
  1,
  point,
  (x) => Math.exp(sum(x)),
  (mean) => 0.1 * mean,
);
const hintsOf = async (data, options) =>
  (await fit(data, { threads: 1, ...options })).warnings.filter((warning) => warning.includes("logarithm"));

test.each([{ loss: "ls", tune: true }, { loss: "lad" }, { loss: "huber", delta: 3 }])(
  "terms that are factors get the hint, with %j",
  async (options) => {
    expect(await hintsOf(factors, { terms: "increasing", ...options })).toEqual([
      expect.stringMatching(/logarithm of "y" would predict clearly better, with about \d+% less loss.*log: "y"/),
    ]);
  },
);

test.each([
  ["even noise", (x) => 2 + sum(x), () => 0.3],
  ["noise that grows with y", (x) => 1 + sum(x), (mean) => 0.2 * mean],
  ["a steep term", ([a, b]) => 2 + a + Math.exp(4 * b), () => 0.3],
  ["values below zero", (x) => Math.exp(sum(x)) - 3, () => 0.3],
])("terms get none with %s", async (_, truth, noise) => {
  expect(await hintsOf(simulate(200, 1, point, truth, noise), { loss: "ls", tune: true, terms: "increasing" })).toEqual(
    [],
  );
});

test("an f that holds the interaction gets none", async () => {
  const data = simulate(
    200,
    1,
    point,
    ([a, b]) => 1 + Math.exp(2 * a + 2 * b),
    () => 0.3,
  );
  expect(await hintsOf(data, { loss: "ls", tune: true })).toEqual([]);
});

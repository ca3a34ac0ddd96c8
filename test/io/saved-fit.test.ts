import fs from "node:fs";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { loadFit, saveFit } from "../../src/io/index.js";
import { handMadeFit } from "./hand-made-fit.js";

const FIT = handMadeFit(["a", "größe"], {
  coefficients: [1 / 3],
  loss: "quantile",
  tau: 0.9,
  monotone: { größe: "increasing" },
  maxSlope: [2, null],
  warnings: ["a warning"],
});
const TEXT = saveFit(FIT);
const INTERVAL = { level: 0.9, rows: 20, lower: -1, upper: 1, noise: { knots: [0], sizes: [1] } };

function edited(change) {
  const saved = JSON.parse(TEXT);
  change(saved);
  return JSON.stringify(saved);
}

test("a saved fit opens whole", () => {
  const loaded = loadFit(TEXT);
  expect(loaded).toEqual(FIT);
  expect(loaded.support).toEqual(FIT.support);
  expect(loaded.predict([-2, 5], [3])).toBe(8);
  expect(saveFit(loaded)).toBe(TEXT);
});

test("a file of format 1 stays readable", () => {
  const loaded = loadFit(fs.readFileSync("test/fixtures/fit-format-1.json"));
  // It was fitted to exact values of |a| + 2b + 3z, for a in [−1, 1] and b in [0, 1].
  expect(loaded.predict([-0.5, 0.75], [2])).toBeCloseTo(8, 9);
  expect([loaded.isOutside([0.5, 0.5]), loaded.isOutside([0.5, 1.5])]).toEqual([false, true]);
  expect(loaded).toMatchObject({ rows: 10, tau: 0.75, monotone: { b: "increasing" }, maxSlope: [5, 5] });
});

test("a fit that was stopped before it had a bound opens too", () => {
  const stopped = handMadeFit(["a"], { status: "limit", bound: -Infinity, gap: Infinity });
  expect(loadFit(saveFit(stopped))).toEqual(stopped);
});

test("an editor may have saved it as UTF-16", () => {
  expect(loadFit(Buffer.from(`\uFEFF${TEXT}`, "utf16le"))).toEqual(FIT);
});

test("a stray key cannot replace a member", () => {
  expect(loadFit(edited((saved) => Object.assign(saved.summary, { predict: 1, planes: [] })))).toEqual(FIT);
});

test("a file cut at any point is called damaged", () => {
  for (let length = 0; length < TEXT.length - 1; length++) {
    expect(() => loadFit(TEXT.slice(0, length))).toThrow("damaged");
  }
});

test.each([
  ["not a saved fit", "x,y\n1,2\n"],
  ["not a saved fit", '{"name":"hullfit"}'],
  ["not a saved fit", "null"],
  ["format 5 by a newer hullfit", edited((saved) => (saved.version = 5))],
  ["no valid format version", edited((saved) => delete saved.version)],
  ["function must be an object", edited((saved) => delete saved.function)],
  ["function.planes.1.value must be a finite number", edited((saved) => (saved.function.planes[1].value = null))],
  ["function.center.0 must be a finite number", TEXT.replace('"center":[0', '"center":[1e999')],
  ["summary.tau must be a finite number", edited((saved) => (saved.summary.tau = "high"))],
  ["function.shape must be one of convex, concave", edited((saved) => (saved.function.shape = "flat"))],
  ["do not match", edited((saved) => saved.function.planes[0].slopes.pop())],
  ["do not match", edited((saved) => saved.function.coefficients.pop())],
  ["do not match", edited((saved) => (saved.function.origin = []))],
  ["its interval", edited((saved) => (saved.summary.interval = { ...INTERVAL, noise: { knots: [0], sizes: [] } }))],
  ["one plane", edited((saved) => (saved.function.planes = []))],
])("refuses a file with: %s", (message, text) => {
  expect(() => loadFit(text)).toThrow(InputError);
  expect(() => loadFit(text)).toThrow(message);
});

test.each(["format-1", "format-2-search", "encodings", "frontier", "format-3"])(
  "the fixture %s opens whole, and is saved again in its own format",
  (name) => {
    const text = fs.readFileSync(`test/fixtures/fit-${name}.json`, "utf8");
    expect(JSON.parse(saveFit(loadFit(text)))).toEqual(JSON.parse(text));
  },
);

test("a file of format 3 counts its terms from their origin, and has a cost frontier below a concave fit", () => {
  const loaded = loadFit(fs.readFileSync("test/fixtures/fit-format-3.json"));
  expect(loaded.predict([4], [2012])).toBeCloseTo(6 * Math.E, 12);
  expect(loaded.frontier([4], [2010])).toBeCloseTo(6 * Math.exp(-0.2), 12);
  expect(loaded.band([4], [2010]).upper).toBeCloseTo(6 * Math.exp(0.3), 12);
});

test("only what an older reader would get wrong makes a file format 3", () => {
  const versionWith = (summary) => JSON.parse(saveFit(handMadeFit(["a"], summary))).version;
  const efficiency = { method: "moments", sigmaU: 1, sigmaV: 1, mean: 1, scores: [] };
  expect(versionWith({ accuracy: { rmse: 1, mae: 1 }, efficiency: { ...efficiency, frontier: "cost" } })).toBe(1);
  expect(versionWith({ efficiency: { ...efficiency, frontier: "production" } })).toBe(3);
  expect(versionWith({ interval: INTERVAL })).toBe(3);
});

import { expect, test } from "vitest";
import { crossValidate, splitRows } from "../../../src/estimators/problem/cross-validation.js";

const increasing = (rows) => [...rows].sort((a, b) => a - b);

test("each row is held out once, and is in training otherwise", () => {
  const splits = splitRows(23, { folds: 5, seed: 1 });
  expect(increasing(splits.flatMap(({ heldOut }) => [...heldOut]))).toEqual([...Array(23).keys()]);
  expect(splits.map(({ heldOut }) => heldOut.length)).toEqual([5, 5, 5, 4, 4]);
  for (const { training, heldOut } of splits) {
    expect(increasing([...training, ...heldOut])).toEqual([...Array(23).keys()]);
  }
  expect([1, 3].map((rows) => splitRows(rows, { folds: 5, seed: 1 }).length)).toEqual([0, 3]);
});

test.each([1, 2, 3, 4])("every stratum is among the training rows of every fold, seed %i", (seed) => {
  const strata = [0, 1, 1, 2, 2, 2, ...Array(20).fill(3)];
  for (const { training, heldOut } of splitRows(strata.length, { folds: 5, seed, strata })) {
    expect(new Set(Array.from(training, (row) => strata[row])).size).toBe(4);
    expect(heldOut.filter((row) => strata[row] === 3).length).toBe(4);
  }
});

test("a row's value is the mean over the complete passes, and NaN where no fold predicted it", async () => {
  const splits = splitRows(4, { folds: 2, seed: 1 });
  const isMissing = ({ candidate, fold, pass }) => fold === 1 && (candidate === 1 || pass === 2);
  const [[first], [second]] = await crossValidate(4, {
    splits,
    candidates: 2,
    passes: 3,
    run: async (tasks) => tasks.map((task) => (isMissing(task) ? [] : [task])),
    valuesOf: ({ fold, pass }) => splits[fold].heldOut.map((row) => row + 10 * pass),
  });
  expect([first.isComplete, first.trials.length, ...first.values]).toEqual([true, 4, 5, 6, 7, 8]);
  expect(second.isComplete).toBe(false);
  expect([...second.values]).toEqual([0, 1, 2, 3].map((row) => (splits[0].heldOut.includes(row) ? row : NaN)));
});

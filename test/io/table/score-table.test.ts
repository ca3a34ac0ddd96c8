import { expect, test } from "vitest";
import { fitTable, levelEffects, loadFit, readTable, saveFit, scoreTable, selectData } from "../../../src/io/index.js";

/** cost = |size − 3| + 2 at site B, and − 1 at site C. */
const SITES = { A: 0, B: 2, C: -1 };
const rows = Object.entries(SITES).flatMap(([site, effect]) =>
  [1, 2, 3, 4, 5].map((size) => `${size},${site},${Math.abs(size - 3) + effect}`),
);
const table = await readTable(["Size,Site,Cost", ...rows].join("\n"));
const selected = selectData(table, { linear: ["site"] });
const fitted = await fitTable(table, selected);

test("a program scores a fit on new rows, with or without weights", async () => {
  const later = await readTable("site,cost,size,w\nA,1,3,1\nB,7,4,2\nC,NA,2,1\n");
  expect(scoreTable(fitted, table).objective).toBeCloseTo(0, 6);
  expect(scoreTable(fitted, later, { dropMissing: true })).toMatchObject({
    objective: expect.closeTo((1 + 4) / 2, 5),
    rows: 2,
    dropped: 1,
    outside: 0,
  });
  expect(scoreTable(fitted, later, { dropMissing: true, weights: "w" }).objective).toBeCloseTo((1 + 2 * 4) / 3, 5);
  expect(() => scoreTable(fitted, later)).toThrow("pass the option dropMissing: true");
});

test("a program reads the effect of each level, also from a saved fit", async () => {
  const effects = { Site: { A: 0, B: expect.closeTo(2, 5), C: expect.closeTo(-1, 5) } };
  expect(levelEffects(fitted)).toEqual(effects);
  expect(levelEffects(loadFit(saveFit(fitted)))).toEqual(effects);
  expect(levelEffects(await fitTable(table, selectData(table)))).toEqual({});
});

test("monotone names columns as selectData does", async () => {
  for (const name of ["Size", " size", "#1"]) {
    const { monotone } = await fitTable(table, selected, { monotone: { [name]: "increasing" } });
    expect(monotone).toEqual({ Size: "increasing" });
  }
  const twice = fitTable(table, selected, { monotone: { size: "increasing", 1: "decreasing" } });
  await expect(twice).rejects.toThrow('the option monotone names "Size" twice');
});

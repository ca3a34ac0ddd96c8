import { DOMParser } from "linkedom";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { fit } from "../../src/index.js";
import * as io from "../../src/io/index.js";
import { SITES_CSV, SITES_ROLES } from "./sites.js";

const closeTo = (values) => values.map((value) => (value === null ? null : expect.closeTo(value, 5)));

async function fitSites(csv = SITES_CSV, roles: io.Roles = SITES_ROLES) {
  const table = await io.readTable(csv);
  const selected = io.selectData(table, roles);
  return { table, selected, f: await io.fitTable(table, selected) };
}

describe("the column of levels", () => {
  test("is no predictor even if it holds numbers, and 2 is 2.0", async () => {
    const { selected, f } = await fitSites("lot,x,y\n10,0,1\n10,1,2\n2,0,5\n2.0,1,3", { by: "LOT" });
    expect(selected.data.names).toMatchObject({ x: ["x"], by: "lot" });
    expect(f.levels).toEqual(["2", "10"]);
    expect(io.predictTable(f, await io.readTable("x,lot\n0.5,2.00")).predictions).toEqual(closeTo([4]));
  });

  test("may have one level, and all spellings of yes are one", async () => {
    const { f } = await fitSites("on,x,y\nyes,0,1\nYES,1,2\nTRUE,2,4", { by: "on" });
    expect(f.levels).toHaveLength(1);
    const table = await io.readTable("on,x\n1,1\nno,1");
    expect(io.predictTable(f, table, { dropMissing: true }).predictions).toEqual(closeTo([2, null]));
  });

  test("has a missing value where it is blank", async () => {
    const csv = SITES_CSV.replace("west,0,0", ",0,0");
    await expect(fitSites(csv)).rejects.toThrow('row 12, column "site": the value is missing');
    expect((await fitSites(csv, { ...SITES_ROLES, dropMissing: true })).f.rows).toBe(19);
  });

  test("has no other role, and levels that look mistyped get a warning", async () => {
    await expect(fitSites(SITES_CSV, { by: "site", linear: ["site"] })).rejects.toThrow("cannot have another role");
    const { selected } = await fitSites(SITES_CSV.replace("west", "West"));
    expect(selected.warnings.join()).toContain('differ only in letter case or punctuation: "West", "west"');
    const slip = await fitSites(SITES_CSV.replace("west", "wets"));
    expect(slip.selected.warnings.join()).toContain('has "wets" in one row only');
  });
});

describe("new rows", () => {
  const NEW = "dose,site,bonus,y\n0.5,WEST,1,12\n6,<a&b>,0,8\n1,east,0,0";

  test("are predicted and scored by their own level", async () => {
    const [{ f }, table] = [await fitSites(), await io.readTable(NEW)];
    const found = io.predictTable(f, table, { dropMissing: true });
    expect(found).toMatchObject({ predictions: closeTo([12, 5, null]), isOutside: [false, true, null] });
    expect(io.scoreTable(f, table, { dropMissing: true })).toMatchObject({
      objective: expect.closeTo(1.5, 5),
      rows: 2,
    });
  });

  test.each([io.predictTable, io.scoreTable])("are refused with an unknown level, or without one", async (apply) => {
    const [{ f }, table, bare] = [await fitSites(), await io.readTable(NEW), await io.readTable("dose,bonus,y\n1,0,0")];
    const message = 'row 4, column "site": the fit has not seen the level "east"; its levels are "<a&b>", "west"';
    expect(() => apply(f, table)).toThrow(message);
    expect(() => apply(f, bare)).toThrow('no column "site"');
  });
});

test("the rows of a level without weight have no results", async () => {
  const { f, table, selected } = await fitSites("g,x,w,y\na,0,1,1\nb,0,0,7\na,1,1,3", { by: "g", weights: "w" });
  const { columns } = await io.readTable(io.writeRows(f, table, selected));
  expect(columns.find(({ name }) => name === "slope_x").values).toEqual([
    expect.closeTo(2, 5),
    NaN,
    expect.closeTo(2, 5),
  ]);
});

test("the optimum is that of the level asked for, or the best of all with each listed", async () => {
  const { f } = await fitSites();
  const west = { level: "west", point: { dose: expect.closeTo(3, 5) }, value: expect.closeTo(5, 5) };
  expect(await io.findOptimum(f)).toMatchObject({ level: "<a&b>", levels: [{ value: expect.closeTo(0, 5) }, west] });
  expect(await io.findOptimum(f, { at: { Site: "West", bonus: 1 } })).toMatchObject({
    ...west,
    value: expect.closeTo(7, 5),
  });
  await expect(io.findOptimum(f, { at: { site: "north" } })).rejects.toThrow('not seen the level "north"');
  expect(() => io.segmentsOf(f)).toThrow("choose one");
  expect(io.segmentsOf(f.level("west")).map(({ slope }) => slope)).toEqual(closeTo([-2, 2]));
});

describe("the plot", () => {
  const parse = (text) => (selector) => [
    ...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll(selector),
  ];

  test("draws each level in the colour that the legend gives its name", async () => {
    const { f, selected } = await fitSites();
    const all = parse(await io.plotFit(f, selected.data, selected.linear, { by: selected.by }));
    expect(all(".legend text").map(({ textContent }) => textContent)).toEqual(["site:", "<a&b>", "west"]);
    const colors = all(".legend rect").map((swatch) => swatch.getAttribute("fill"));
    expect(new Set(colors).size).toBe(2);
    expect(all('[aria-label="line"]').map((line) => line.getAttribute("stroke"))).toEqual(colors);
    expect(all("circle")).toHaveLength(20);
    await expect(io.plotFit(f, selected.data, selected.linear)).rejects.toThrow("needs each row's level");
  });

  test("copes with hundreds of levels, some of one row", async () => {
    const by = Array.from({ length: 500 }, (_, row) => row % 300);
    const data = { x: by.map((_, row) => [Math.sin(row), Math.cos(3 * row)]), y: by.map((_, row) => row % 7) };
    const text = await io.plotFit(await fit(data, { by }), data, [], { by });
    expect(text).not.toMatch(/NaN|undefined|Infinity/);
    expect(parse(text)(".legend rect")).toHaveLength(30);
  });

  test.each([{ terms: "increasing" }, {}] as const)("says which quantile it shows, with %j", async (options) => {
    const data = { x: [1, 2, 3, 4].map((value) => [value, value % 2]), y: [1, 3, 2, 5] };
    const f = await fit(data, { ...options, loss: "quantile", tau: 0.9 });
    expect(parse(await io.plotFit(f, data))("title")[0].textContent).toMatch(/ fit of the 0.9 quantile of y$/);
  });
});

describe("a saved fit", () => {
  const text = fs.readFileSync("test/fixtures/fit-format-4-levels.json", "utf8");

  test("of format 4 keeps its levels", async () => {
    expect(JSON.parse(io.saveFit((await fitSites()).f)).version).toBe(4);
    const f = io.loadFit(text);
    expect([f.level("<a&b>").predict([2.5], [0]), f.level("west").predict([2.5], [1])]).toEqual(closeTo([1.5, 8]));
    expect(JSON.parse(io.saveFit(f))).toEqual(JSON.parse(text));
  });

  test("of one level is an ordinary fit", () => {
    const saved = io.saveFit(io.loadFit(text).level("west"));
    expect(JSON.parse(saved).version).toBe(1);
    expect(io.loadFit(saved).predict([2.5], [1])).toBeCloseTo(8, 5);
  });

  test.each([
    ["both its levels and the name", (saved) => delete saved.levels],
    ["both its levels and the name", (saved) => delete saved.function.names.by],
    ["a level twice", (saved) => (saved.levels[0].level = "west")],
    ["one plane", (saved) => (saved.levels[1].function.planes = [])],
    ["do not match its column names", (saved) => saved.levels[1].function.center.push(0)],
    ["levels.0.level must be", (saved) => (saved.levels[0].level = 3)],
    ["differ in their terms", (saved) => (saved.levels[0].function.terms = [])],
  ])("is refused if damaged: %s", (message, damage) => {
    const saved = JSON.parse(text);
    damage(saved);
    expect(() => io.loadFit(JSON.stringify(saved))).toThrow(message);
  });
});

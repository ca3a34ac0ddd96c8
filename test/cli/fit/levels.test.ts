import { expect, test } from "vitest";
import { SITES_CSV } from "../../io/sites.js";
import { workspace } from "../command.js";

const FIT = "fit sites.csv --by site --linear bonus";

test("the summary has the shared terms once, and then each level's function", () => {
  const { code, stdout } = workspace({ "sites.csv": SITES_CSV }).run(FIT);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^by +site \(2 levels, which share the linear terms\)\nlinear +2 × bonus$/m);
  expect(stdout).toMatch(/^level +site = west: 10 rows.*\n {2}planes .*\n +dose 0 to 3 +y 11 to 5 +slope -2$/m);
});

test("the JSON has each level's summary and pieces, and the saved fit serves the other commands", () => {
  const { json, run, read } = workspace({ "sites.csv": SITES_CSV });
  const result = json(`${FIT} --out fit.json --plot fit.svg`);
  expect(result).toMatchObject({ status: "optimal", by: "site", planes: 4, coefficients: [expect.closeTo(2, 5)] });
  expect(result.levels[1]).toMatchObject({ level: "west", rows: 10, segments: [{ from: 0 }, { to: 4 }] });
  expect(read("fit.svg")).toContain("Convex fit of y by site");
  expect(json("predict fit.json -", "site,dose,bonus\nwest,2,0").predictions).toEqual([expect.closeTo(7, 5)]);
  expect(json("score fit.json sites.csv").objective).toBeCloseTo(0, 5);
  expect(run("optimum fit.json --at site=west").stdout).toMatch(/^minimum +y = 5\nat +dose = 3\nlevel +site = west$/m);
});

test("many levels get a line each, up to a dozen", () => {
  const rows = Array.from({ length: 60 }, (_, row) => `${row % 20},${row},${row % 7}`);
  const { stdout } = workspace().run("fit - --by lot", ["lot,x,y", ...rows].join("\n"));
  expect(stdout.match(/^level +lot = \d+: 3 rows/gm)).toHaveLength(12);
  expect(stdout).toContain("and 8 more; --json has the function of each level");
});

test("what cannot go with --by is refused by its flag", () => {
  const { code, stderr } = workspace({ "sites.csv": SITES_CSV }).run(`${FIT} --loss ls --efficiency moments`);
  expect([code, stderr]).toEqual([2, expect.stringContaining("--by cannot be combined with --efficiency")]);
});

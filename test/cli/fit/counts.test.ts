import fs from "node:fs";
import { loadFit, readTable } from "hullfit/io";
import { expect, test } from "vitest";
import { workspace } from "../command.js";

/** One, two and three of four are cured at the three doses. */
const WORDS = ["No", "no", "FALSE", "Yes", "YES", "No", "true", "No", "Yes", "1", "Yes", "0"];
const trial = (words) => ["dose,cured", ...words.map((word, row) => `${1 + (row >> 2)},${word}`)].join("\n");
/** The rates are 4, 1 and 3. */
const CLAIMS = "age,years,claims\n20,2,8\n40,10,10\n60,4,12\n50,0,0";
const near = (values) => values.map((value) => expect.closeTo(value, 3));
const columnOf = async (csv, wanted) => (await readTable(csv)).columns.find(({ name }) => name === wanted).values;

test("words for yes and no give probabilities, in the fit, its files and its score", async () => {
  const { run, json, read } = workspace({ "trial.csv": trial(WORDS), "new.csv": "dose,cured\n1,yes\n3,TRUE" });
  const result = json("fit trial.csv --loss logistic --out fit.json --rows rows.csv --plot fit.svg");
  const deviance = (-2 * (2 * Math.log(1 / 4) + 6 * Math.log(3 / 4) + 4 * Math.log(1 / 2))) / 12;
  expect(result).toMatchObject({ status: "optimal", link: "logit", objective: expect.closeTo(deviance, 5) });
  expect(result.accuracy).toMatchObject({ auc: expect.closeTo(26 / 36), explained: expect.closeTo(0.126, 3) });
  expect((await columnOf(read("rows.csv"), "slope_dose"))[0]).toBeCloseTo((3 / 16) * Math.log(3), 2);
  expect(read("fit.svg")).toContain("probability of cured");
  expect(json("predict fit.json new.csv").predictions).toEqual(near([0.25, 0.75]));
  expect(json("score fit.json new.csv").objective).toBeCloseTo(-Math.log(3 / 16), 2);
  expect(json("optimum fit.json")).toMatchObject({ point: { dose: 1 }, value: expect.closeTo(0.25, 3) });
  expect(run("fit trial.csv --loss logistic").stdout).toMatch(/log odds of cured[^]*AUC 0.722[^]*binomial deviance/);
  expect(run("fit trial.csv").stderr).toContain("--loss logistic");
});

test("an exposure multiplies the mean wherever a table has rows", async () => {
  const files = { "claims.csv": CLAIMS, "new.csv": "age,years,claims\n30,3,6\n60,0.5,0", "ages.csv": "age\n30" };
  const { run, json, read } = workspace(files);
  const result = json("fit claims.csv --loss poisson --exposure years --out fit.json --rows rows.csv --plot fit.svg");
  expect(result).toMatchObject({ x: ["age"], exposure: "years", fitted: near([8, 10, 12, 0]) });
  expect(await columnOf(read("rows.csv"), "fitted")).toEqual(near([8, 10, 12, 0]));
  expect(read("fit.svg")).toContain("mean claims per years");
  expect(json("predict fit.json new.csv").predictions).toEqual(near([6, 1.5]));
  expect(json("score fit.json new.csv")).toMatchObject({ objective: expect.closeTo(1.5, 3) });
  expect(run("predict fit.json ages.csv")).toMatchObject({ code: 2, stderr: expect.stringContaining('"years"') });
});

test("each level has its own rates", () => {
  const { json } = workspace({ "sites.csv": "site,age,years,claims\na,1,2,8\na,2,1,1\nb,1,4,2\nb,2,1,3" });
  const result = json("fit sites.csv --loss poisson --exposure years --by site --out fit.json --plot fit.svg");
  expect(result).toMatchObject({ status: "optimal", accuracy: { explained: expect.closeTo(1) } });
  expect(json("predict fit.json sites.csv").predictions).toEqual(near([8, 1, 2, 3]));
});

test.each([
  [trial(WORDS.with(4, "maybe")), "--loss logistic", 'row 6, column "cured": "maybe" is neither yes nor no'],
  ["dose,y\n1,0\n2,NA\n3,7", "--loss logistic --drop-missing", 'row 4, column "y": 7 is not between 0 and 1'],
  ["age,years,y\n1,1,0\n2,-1,1", "--loss poisson --exposure years", 'row 3, column "years": the exposure -1'],
  [CLAIMS, "--exposure years", "--exposure applies only with --loss poisson"],
  ["x,y\n1,2\n2,3", "--loss poisson --log y", '--loss poisson cannot be combined with --log of "y"'],
])("refusal %#", (csv, flags, message) => {
  const { code, stderr } = workspace({ "data.csv": csv }).run(`fit data.csv ${flags}`);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

const SAVED = fs.readFileSync("test/fixtures/fit-format-4-poisson.json", "utf8");

test("a saved Poisson fit keeps opening, and its score refuses a negative count", () => {
  expect(JSON.parse(SAVED).version).toBe(4);
  expect(loadFit(SAVED).predict([30])).toBeCloseTo(2, 3);
  const { run } = workspace({ "fit.json": SAVED, "new.csv": "age,years,claims\n30,1,1\n30,1,-2" });
  expect(run("score fit.json new.csv").stderr).toContain('row 3, column "claims": -2 is negative');
});

test.each([
  ['"link":"log",', ""],
  ['"link":"log"', '"link":"logit"'],
  ['"loss":"poisson"', '"loss":"ls"'],
])("a saved fit is damaged if %s becomes '%s'", (from, to) => {
  expect(() => loadFit(SAVED.replace(from, to))).toThrow("its link does not match its loss");
});

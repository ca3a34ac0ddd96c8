import { expect, test } from "vitest";
import { workspace } from "../command.js";

const FILES = {
  "plain.csv": "x,y\n1,4\n2,2\n3,3\n4,7\n",
  "gap.csv": "x,y\n1,4\n2,NA\n3,3\n",
  "years.csv": "x,2020\n1,2\n3,4\n",
  "units.csv": "x,y\nkg,m\n1,2\n",
  "odd.csv": "x,y\n1,4\n2,the option sheet\n3,2\n",
  "model.lp": "Minimize\n obj: x\nSubject To\n c: x >= 1\nEnd\n",
};

test.each([
  ["fit gap.csv", "pass --drop-missing to leave"],
  ["fit years.csv", "pass --header yes or --header no"],
  ["fit units.csv", "as with --skip-rows 2"],
  ["fit plain.csv --max-slope 1,2", "--max-slope has 2 bounds"],
  ["fit plain.csv --monotone y:increasing", '--monotone names "y"'],
  ["fit plain.csv --efficiency moments", "needs --loss ls"],
  ["fit plain.csv --error multiplicative --max-slope auto", "combined with --max-slope auto;"],
  ["fit plain.csv --tune --planes 2", "pass either --tune or --planes"],
  ["fit odd.csv", '"the option sheet" is not a number'],
  ["solve model.lp --time-limit -1", "--time-limit must be"],
  ["predict plain.csv plain.csv", "not a saved fit; make one with hullfit fit DATA --out"],
])("an error of %s names the flag", (line, words) => {
  expect(workspace(FILES).run(line)).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
});

test("a warning names the flag, on standard error and in the JSON", () => {
  const { run } = workspace({ "bare.csv": "1,4\n2,2\n3,3\n4,7\n" });
  for (const line of ["fit bare.csv --out fit.json", "predict fit.json bare.csv", "score fit.json bare.csv"]) {
    const { stdout, stderr } = run(`${line} --json`);
    const { warnings } = JSON.parse(stdout);
    expect(warnings[0]).toMatch(/pass --header yes$/);
    expect(stderr).toBe(warnings.map((warning) => `warning: ${warning}\n`).join(""));
  }
});

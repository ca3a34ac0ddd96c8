import fs from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../command.js";

const FILES = { "crops.csv": fs.readFileSync("examples/crops.csv") };

test("terms alone are listed with their shapes, and have no f", () => {
  const { run, json } = workspace(FILES);
  const { code, stdout } = run("fit crops.csv --terms fertilizer:Concave-Increasing,ph:concave --out fit.json");
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /^terms +fertilizer +concave-increasing +-[\d.]+ at 3, \+[\d.]+ at 199 .*\n +pH +concave .*at 6\.\d, /m,
  );
  expect(stdout).not.toMatch(/^(?:x|shape|planes) /m);
  expect(json("optimum fit.json --sense minimize").point.fertilizer).toBe(3);
});

test("a term beside a predictor is in the JSON, and takes an interval", () => {
  const result = workspace(FILES).json("fit crops.csv --x pH --shape concave --terms rain:increasing --interval 0.8");
  expect(result).toMatchObject({ status: "optimal", x: ["pH", "rain"], shape: "concave", interval: { rows: 300 } });
  expect(result.terms).toMatchObject([{ column: "rain", shape: "increasing" }]);
  expect([result.segments[0].from, result.segments.at(-1).to]).toEqual([5, 8]);
});

test.each([
  ["--terms rain", "--terms needs a shape for each column, as in rain:increasing"],
  ["--terms rain:increasing --planes 3", "terms cannot be combined with --planes"],
])("%s is refused", (flags, message) => {
  expect(workspace(FILES).run(`fit crops.csv ${flags}`)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test("a lone term is shown by its fitted values, in the units of y", () => {
  const { run } = workspace({ "data.csv": "dose,y\n1,100\n2,30\n3,10\n4,1" });
  const { stdout } = run("fit data.csv --terms decreasing --log y");
  expect(stdout).toMatch(/^terms +dose +decreasing +y 100 at 1, 1 at 4 \(4 knots\)$/m);
  expect(stdout).not.toContain("constant");
  expect(run("fit data.csv --terms increasing --tune --loss ls").stdout).toMatch(/level, at y 35.25\n.*R² 0 /);
});

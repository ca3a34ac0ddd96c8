import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { measure } from "../../examples/paper/measure.js";
import { compareLosses } from "../../examples/paper/robustness.js";
import { mean, standardError } from "../../examples/paper/statistics.js";

test("the command runs the four estimators on worker threads, and then resumes", async () => {
  const folder = mkdtempSync(join(tmpdir(), "hullfit-paper-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  // Points "hullfit" at the source, so that the test needs no build.
  const config = join(folder, "tsconfig.json");
  writeFileSync(config, JSON.stringify({ compilerOptions: { paths: { hullfit: [resolve("src/index.ts")] } } }));
  const flags = ["--system", "inventory", "--n", "16", "--replications", "2", "--json", "--state", folder];
  const run = () =>
    promisify(execFile)(process.execPath, ["--import", "tsx", "examples/paper/main.ts", "--workers", "2", ...flags], {
      env: { ...process.env, TSX_TSCONFIG_PATH: config },
    });

  const first = await run();
  const rows = JSON.parse(first.stdout);
  expect(rows.map(({ estimator, method, replications }) => `${estimator} ${method} ${replications}`)).toEqual([
    "1 primal 2",
    "2 dual 2",
    "3 dual 2",
    "4 decomposition 2",
  ]);
  expect(first.stderr).toContain("10 fits run, 0 reused, 0 failed");
  const second = await run();
  expect(second.stderr).toContain("0 fits run, 10 reused");
  expect(second.stdout).toBe(first.stdout);
});

test.each([
  ["ls", 0.0206],
  ["lad", 0.024],
] as const)("%s matches Table 2 at n = 50 within sampling error", async (strategy, published) => {
  const errors = [];
  for (let replication = 0; replication < 30; replication++) {
    const job = { system: "quadratic", n: 50, replication, seed: 2014, timeLimit: 60 } as const;
    const [measurement] = await measure({ ...job, strategies: [strategy] });
    errors.push(measurement.eimse);
  }
  // The paper's mean of 30 is as uncertain as this one.
  expect(Math.abs(mean(errors) - published)).toBeLessThan(3 * Math.SQRT2 * standardError(errors));
});

test("least squares is closer under Gaussian noise, and LAD under heavy tails and outliers", async () => {
  expect((await compareLosses("Gaussian", 200, 20)).wins).toBeLessThan(10);
  for (const noise of ["Cauchy", "Gaussian, 5% of rows 20 times as wide"] as const) {
    const { lad, ls } = await compareLosses(noise, 200, 20);
    expect(lad).toBeLessThan(ls / 2);
  }
});

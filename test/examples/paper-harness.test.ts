import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { parseArguments } from "../../examples/paper/arguments.js";
import { Journal } from "../../examples/paper/journal.js";
import { summarize } from "../../examples/paper/rows.js";
import { runPlan } from "../../examples/paper/schedule.js";
import { STRATEGIES } from "../../examples/paper/strategies.js";
import { updatePage } from "../../examples/paper/update-page.js";

const root = mkdtempSync(join(tmpdir(), "hullfit-paper-"));
const newFolder = () => mkdtempSync(join(root, "run-"));
afterAll(() => rmSync(root, { recursive: true }));

/** Runs the schedule on made-up fits, whose seconds are given by `secondsOf` and whose EIMSE is the replication. */
async function run(flags, { folder = newFolder(), conditions = "same", secondsOf = () => 0.5 } = {}) {
  const plan = parseArguments(flags.split(" "));
  const journal = new Journal(folder, conditions);
  const executed = [];
  const execute = async ({ strategies, timeLimit, ...sample }) =>
    strategies.map((strategy) => {
      executed.push(`${strategy} ${sample.n} ${sample.replication}`);
      const seconds = secondsOf(strategy, sample.n);
      const method = STRATEGIES[strategy].options.method ?? "decomposition";
      if (Number.isNaN(seconds)) return { ...sample, strategy, status: "failure", reason: "out of memory" };
      if (seconds > timeLimit) return { ...sample, strategy, status: "limit", timeLimit };
      return { ...sample, strategy, status: "optimal", seconds, eimse: sample.replication, method };
    });
  const rows = summarize(plan, await runPlan(plan, { journal, execute, onMeasurement() {} }), "a test machine");
  const cell = (n, estimator) => rows.find((row) => row.n === n && row.estimator === estimator);
  return { rows, cell, executed, journal };
}

describe("the flags", () => {
  test("choose the sizes", () => {
    const sizes = (...flags) => parseArguments(flags).sizes.map(({ system, n }) => system[0] + n);
    expect(sizes()).toEqual(["q5", "q50", "q400", "i64", "i100", "t64", "t216"]);
    expect(sizes("--n", "100")).toEqual(["q100", "i100"]);
    expect(sizes("--full")).toHaveLength(22);
    expect(parseArguments([]).replications).toBe(30);
  });

  test.each([
    ["--system tandem --n 100", "power 3"],
    ["--replications 0", "from 1 up"],
    ["--n 1.5", "whole number"],
    ["--system queue", "quadratic, inventory, tandem"],
    ["--n 64 --full", "cannot be used with"],
  ])("refuse %s", (flags, message) => {
    const stderr = vi.spyOn(process.stderr, "write").mockReturnValue(true);
    expect(() => parseArguments(flags.split(" "))).toThrow(message);
    stderr.mockRestore();
  });
});

describe("the schedule", () => {
  test("reports means, standard errors and the paper's figures", async () => {
    const { cell } = await run("--system inventory --n 64 --replications 3");
    expect(cell(64, 4)).toMatchObject({ replications: 3, seconds: 0.5, secondsStandardError: 0, eimse: 1 });
    expect(cell(64, 4).eimseStandardError).toBeCloseTo(Math.sqrt(1 / 3), 12);
    expect(cell(64, 4).paper).toEqual({ seconds: 0.48, eimse: 0.4106 });
  });

  test("keeps direct fits within the budget, and does not start hopeless ones", async () => {
    const times = { simplex: { 216: 6, 512: 30 }, ipm: { 512: 61 }, qp: { 216: 61 } };
    const secondsOf = (strategy, n) => times[strategy]?.[n] ?? 0.5;
    const { rows, cell, executed } = await run("--system tandem --full --replications 5", { secondsOf });
    const counts = (estimator) => rows.filter((row) => row.estimator === estimator).map((row) => row.replications);
    expect([2, 3, 4].map((estimator) => counts(estimator).join(" "))).toEqual([
      "5 3 1 0 0 0",
      "5 5 0 0 0 0",
      "5 5 5 5 5 5",
    ]);
    expect(executed.filter((job) => /^(simplex|ipm) 1000/.test(job))).toEqual([]);
    expect(cell(512, 3)).toMatchObject({ seconds: null, eimse: null, unfinished: ["not finished in 60 s"] });
    expect([64, 216, 512].map((n) => cell(n, 1).method)).toEqual(["primal", "decomposition", "decomposition"]);
  });

  test("resumes, even after half a line, and runs only what is new", async () => {
    const folder = newFolder();
    const first = await run("--system tandem --n 64 --replications 2", { folder });
    appendFileSync(first.journal.path, '["2014 tand');
    const more = await run("--system tandem --n 64 --replications 3", { folder });
    expect(more.executed.toSorted()).toEqual(["ipm 64 2", "lad 64 2", "ls 64 2", "qp 64 2", "simplex 64 2"]);
    const again = await run("--system tandem --n 64 --replications 2", { folder });
    expect([again.executed, again.rows]).toEqual([[], first.rows]);
  });

  test("reuses nothing that was measured under other settings", async () => {
    const folder = newFolder();
    const flags = "--system tandem --n 64 --replications 1";
    await run(flags, { folder });
    expect((await run(`${flags} --seed 1`, { folder })).executed).toHaveLength(5);
    expect((await run(flags, { folder, conditions: "other code" })).executed).toHaveLength(5);
    expect((await run(`${flags} --time-limit 9`, { folder })).executed).toEqual([
      "qp 64 0",
      "simplex 64 0",
      "ipm 64 0",
    ]);
  });

  test("reports a failure, and tries it again in the next run", async () => {
    const folder = newFolder();
    const flags = "--system tandem --n 64 --replications 1";
    const failed = await run(flags, { folder, secondsOf: (strategy) => (strategy === "lad" ? NaN : 1) });
    expect(failed.cell(64, 4)).toMatchObject({ replications: 0, unfinished: ["failed: out of memory"] });
    expect((await run(flags, { folder })).executed).toEqual(["lad 64 0"]);
  });
});

test("the page gets the six tables and the plot, and keeps its prose", async () => {
  const page = join(newFolder(), "paper.md");
  writeFileSync(page, "Before.\n\n<!-- results -->\n\nstale\n\n<!-- end of results -->\n\nAfter.\n");
  const runs = [await run("--full --replications 2"), await run("--system tandem --n 4096 --replications 3")];
  await updatePage(
    page,
    runs.map(({ rows }) => rows),
  );
  const text = readFileSync(page, "utf8").replace(/ +/g, " ");
  expect(text).toMatch(/^Before\..*After\.\n$/s);
  expect(text).not.toContain("stale");
  expect(text.match(/^### Table \d/gm)).toHaveLength(6);
  expect(text).toContain("| 4096 | 0.5ᵈ [3] | – | – | – | – | – | 0.5 [3] | 11410.52 |");
  expect(text).toContain("| 0.50 ± 0.50 [2] | 0.1105 |");
  const svg = readFileSync(join(page, "../paper-times.svg"), "utf8");
  expect(svg).toMatch(/^<svg[^>]* xmlns=.*>tandem</s);
  expect(svg).not.toContain("NaN");
});

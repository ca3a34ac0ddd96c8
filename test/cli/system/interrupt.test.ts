import { once } from "node:events";
import path from "node:path";
import { text } from "node:stream/consumers";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { bowl, toCsv } from "../../../bench/data-sets.js";
import { writeModel } from "../../../src/index.js";
import { marketSplit } from "../../backends/integer/market-split.js";
import { workspace } from "../command.js";

const AS_TERMINAL = `--require ${JSON.stringify(path.resolve("test/cli/system/as-terminal.cjs"))}`;
const ROUND = /round \d+/;

afterEach(() => vi.unstubAllEnvs());

/** Runs a command, and presses Ctrl-C once its progress line matches `sign`. */
async function interrupted({ start }, line, sign, nodeOptions = "") {
  vi.stubEnv("NODE_OPTIONS", `${AS_TERMINAL} ${nodeOptions}`);
  const child = start(`${line} --json`);
  onTestFinished(() => void child.kill("SIGKILL"));
  let progress = "";
  child.stderr.on("data", (chunk) => {
    if (sign.test((progress += chunk)) && !child.killed) child.kill("SIGINT");
  });
  const [[code], stdout] = await Promise.all([once(child, "close"), text(child.stdout)]);
  expect(progress).toMatch(sign);
  return { code, ...JSON.parse(stdout) };
}

const withBowl = (rows, dimension) => workspace({ "data.csv": toCsv(bowl(rows, dimension)) });

describe.skipIf(process.platform === "win32")("Ctrl-C", () => {
  test.each([
    ["on the main thread", ""],
    ["in a worker", "--max-old-space-size=1024"],
  ])("keeps the best fit so far of a command %s", async (_, nodeOptions) => {
    const folder = withBowl(8000, 3);
    const stopped = await interrupted(folder, "fit data.csv --out fit.json", ROUND, nodeOptions);
    expect(stopped).toMatchObject({ code: 1, status: "limit", rows: 8000 });
    expect(folder.list()).toContain("fit.json");
  });

  test.each(["primal", "dual"])("stops the method %s", async (method) => {
    const stopped = await interrupted(withBowl(900, 2), `fit data.csv --method ${method}`, /working/);
    expect(stopped).toMatchObject({ code: 1, status: "limit", bound: 0 });
  });

  test("stops a master on another backend between rounds, and keeps the fit", async () => {
    const stopped = await interrupted(withBowl(1000, 3), "fit data.csv --backend glpk", ROUND);
    expect(stopped).toMatchObject({ code: 1, status: "limit", rows: 1000 });
    expect(stopped.objective).toBeLessThanOrEqual(1.1 * stopped.affineLoss);
  });

  test("gives the incumbent of a search", async () => {
    const folder = workspace({ "split.lp": await writeModel(marketSplit(7).model, "lp") });
    const { code, status, objective, values } = await interrupted(folder, "solve split.lp", /best \d/);
    expect([code, status, objective > 7, Object.keys(values).length]).toEqual([1, "limit", true, 56]);
  });
});

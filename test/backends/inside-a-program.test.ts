// What one part of a user's program does must not break another.
import { execFileSync } from "node:child_process";
import { afterEach, expect, test, vi } from "vitest";
import { embedded } from "../../src/backends/adapters/highs/embedded.js";
import { loadBackend } from "../../src/backends/registry.js";
import { compile, Model, openSolver, readModel, writeModel } from "../../src/index.js";
import { marketSplit } from "./integer/market-split.js";

afterEach(() => vi.restoreAllMocks());

function small() {
  const model = new Model();
  const [x, y] = model.variables("x", [2], { lower: 1 });
  const row = model.constrain(x.plus(y).ge(4));
  model.minimize(x.times(2).plus(y));
  return { model, x, row };
}

test.each([
  ["a bound", ({ x }) => (x.lower = 1e21)],
  ["a right-hand side", ({ row }) => (row.lower = 1e21)],
])("%s that HiGHS refuses in one open solver leaves other solves alone", async (_, edit) => {
  const instance = await embedded.runtime.load();
  const unrelated = await (await loadBackend("highs")).open(compile(small().model));
  const parts = small();
  using solver = openSolver(parts.model);
  await solver.solve();
  edit(parts);
  expect(["optimal", "failure"]).toContain((await solver.solve()).status);
  expect([...(await unrelated.solve({})).values]).toEqual([1, 3]);
  expect(await embedded.runtime.load()).toBe(instance);
  unrelated.dispose();
});

test("`using` frees an open solver at the end of its block", async () => {
  const created = vi.spyOn(await embedded.runtime.load(), "createModel");
  let escaped;
  {
    using solver = openSolver(small().model);
    expect((await solver.solve()).objective).toBe(5);
    escaped = solver;
  }
  await expect(escaped.solve()).rejects.toThrow("this solver was disposed");
  await vi.waitFor(() => expect(created.mock.results.map(({ value }) => value.disposed)).toEqual([true]));
});

test.each(["lp", "mps"])("an edit after writeModel is called is not in the %s file", async (format) => {
  const { model, x } = small();
  const before = await writeModel(model, format);
  const writing = writeModel(model, format);
  x.lower = 3;
  model.variable("late");
  expect(await writing).toBe(before);
});

test("a buffer may be reused once readModel is called", async () => {
  const bytes = Buffer.from(await writeModel(small().model, "lp"));
  const reading = readModel(bytes);
  bytes.fill(0);
  expect([...compile(await reading).cost]).toEqual([2, 1]);
});

test("a long solve with a signal stays on its thread where Node's permissions forbid workers", async () => {
  const program = `
    import { readModel, solve } from "hullfit";
    const controller = new AbortController();
    const onProgress = ({ seconds, objective }) => seconds > 1.5 && objective < Infinity && controller.abort();
    const { status, best } = await solve(await readModel(process.argv[1]), { signal: controller.signal, onProgress });
    console.log(status, best.objective > 7);`;
  const permission = ["--permission", "--experimental-permission"].find((flag) =>
    process.allowedNodeEnvironmentFlags.has(flag),
  );
  const flags = [permission, "--allow-fs-read=*", "--no-warnings", "--input-type=module", "--eval"];
  const lp = await writeModel(marketSplit(7).model, "lp");
  expect(execFileSync(process.execPath, [...flags, program, lp], { encoding: "utf8" })).toBe("limit true\n");
});

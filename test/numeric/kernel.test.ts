import fs from "node:fs";
import threads from "node:worker_threads";
import asc from "assemblyscript/asc";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { SolverError } from "../../src/errors.js";
import { Kernel } from "../../src/numeric/kernel.js";
import { dismissHelpers } from "../../src/numeric/threads/pool.js";

const FLAGS = `--runtime stub --noAssert --use abort= --enable threads --importMemory --sharedMemory --noExportMemory
  --initialMemory 1 --maximumMemory 65536 --memoryBase 2048`.split(/\s+/);
const [FINISH, TRAP, LOOP, WAIT] = [0, 1, 2, 3];
let kernel;

beforeAll(async () => {
  const { error } = await asc.main(["test/numeric/faulty-kernel.ts", "--outFile", "kernel.wasm", ...FLAGS], {
    readFile(name) {
      const file = name.replace("faulty-kernel.ts", "faulty-kernel.as");
      return fs.existsSync(file) ? fs.readFileSync(file, "utf8") : null;
    },
    writeFile: (_, binary) => void (kernel = new Kernel({ plain: Buffer.from(binary).toString("base64") })),
  });
  if (error) throw error;
});

afterEach(() => {
  vi.restoreAllMocks();
  dismissHelpers();
});

/** Runs one task on this thread and one on a helper. Resolves to the number that started. */
const meet = (owner, helper) =>
  kernel.use(
    (workspace) =>
      workspace.withHelpers(() => {
        const words = workspace.copyInts(Int32Array.of(0, owner, helper));
        workspace.call.meet(words);
        return workspace.ints(words, 1)[0];
      }),
    { isLarge: true, threads: 2 },
  );

async function expectFailure(work, message) {
  await expect(work).rejects.toThrow(SolverError);
  await expect(work).rejects.toThrow(message);
}

test.each([
  ["a division by zero", (call) => call.divide(1, 0), /crashed: divide by zero$/],
  ["a stray address", (call) => call.read(2 ** 30), /crashed: memory access out of bounds$/],
  ["an array that is too large", (call) => call.floats(2 ** 29), /does not fit in WebAssembly's memory/],
])("%s is reported as such, and the kernel works afterwards", async (_, work, message) => {
  await expectFailure(
    kernel.use(({ call }) => work(call)),
    message,
  );
  expect(await kernel.use(({ call }) => call.divide(6, 3))).toBe(2);
});

test.each([FINISH, WAIT])(
  "a trap on a helper ends the owner's wait (%i), and the pool works afterwards",
  async (owner) => {
    await expectFailure(meet(owner, TRAP), /crashed: memory access out of bounds, on a helper thread$/);
    expect(await meet(FINISH, FINISH)).toBe(2);
  },
);

test("a trap of the owner's releases the helper that waits for it", async () => {
  await expectFailure(meet(TRAP, WAIT), /crashed: memory access out of bounds$/);
  expect(await meet(FINISH, FINISH)).toBe(2);
});

test("a helper that is killed in a task is given up", async () => {
  dismissHelpers();
  const { Worker } = threads;
  // A script's timeout ends it as `terminate` does: no handler runs.
  const killer = `{
    const { parentPort } = require("node:worker_threads");
    const on = parentPort.on.bind(parentPort);
    parentPort.on = (event, serve) => on(event, (task) =>
      require("node:vm").runInNewContext("serve(task)", { serve, task }, { timeout: 2000 }));
  }`;
  vi.spyOn(threads, "Worker").mockImplementation(function (source, options) {
    return new Worker(killer + source, options);
  });
  await expectFailure(meet(FINISH, LOOP), "a helper thread ended in the middle of a task");
});

import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

/** These replace modules. The others share theirs, and so load and optimize the library once for each worker. */
const MOCKING = ["test/backends/solve-direct.test.ts", "test/estimators/tuning/{large-tables,search}.test.ts"];

const sourceWorker = {
  name: "source-worker",
  transform: (code: string, file: string) =>
    file.endsWith("/job-worker.ts") ? code.replace("./hullfit-worker.js", "../../../test/source-worker.js") : null,
};

export default defineConfig({
  plugins: [sourceWorker],
  resolve: {
    // Examples import the package by name; the tests run them against the source.
    alias: [
      { find: /^hullfit$/, replacement: source("index.ts") },
      { find: /^hullfit\/(model|io|testing)$/, replacement: source("$1/index.ts") },
      { find: /^hullfit\/(\w+)$/, replacement: source("entries/$1.ts") },
    ],
  },
  test: {
    setupFiles: ["test/setup.ts"],
    testTimeout: 120_000,
    maxWorkers: "100%",
    projects: [
      { extends: true, test: { name: "shared", include: ["test/**/*.test.ts"], exclude: MOCKING, isolate: false } },
      { extends: true, test: { name: "mocking", include: MOCKING } },
    ],
  },
});

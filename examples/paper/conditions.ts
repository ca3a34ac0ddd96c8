import { readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folders of the library, and the files here, that decide what a fit measures. */
const LIBRARY = ["model", "backends", "decomp", "estimators"];
const EXPERIMENT = ["random", "statistics", "inventory", "tandem", "systems", "strategies", "measure"];

export function describeMachine(workers: number): string {
  return `${cpus()[0]?.model.trim() ?? "an unknown processor"}, Node ${process.versions.node}, ${workers} at a time`;
}

/** The code that a measurement depends on. When it changes, earlier measurements are not reused. */
export function measuredCode(): string[] {
  const root = fileURLToPath(new URL(".", import.meta.resolve("hullfit")));
  const library = LIBRARY.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
      .filter((file) => /(?<!\.d)\.[jt]s$/.test(file))
      .sort()
      .map((file) => join(root, folder, file)),
  );
  const experiment = EXPERIMENT.map((name) => new URL(`${name}.ts`, import.meta.url));
  return [...library, ...experiment].map((file) => readFileSync(file, "utf8"));
}

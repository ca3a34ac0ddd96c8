import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchPath } from "./data-files.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Builds a commit of this repository with the packages that are installed here, and returns its folder. */
export function buildCommit(commit: string): string {
  // A checkout that is built already will do as well.
  if (existsSync(join(commit, "dist/index.js"))) return resolve(commit);
  const cwd = scratchPath("other-commit");
  mkdirSync(cwd);
  const input = execFileSync("git", ["archive", "--end-of-options", commit], { cwd: ROOT, maxBuffer: 2 ** 30 });
  execFileSync("tar", ["-x"], { cwd, input });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"), "dir");
  execFileSync("npm", ["run", "build"], { cwd });
  return cwd;
}

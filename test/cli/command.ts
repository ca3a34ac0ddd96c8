import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

export const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
const COMMAND = path.resolve(manifest.bin.hullfit);

/** A folder with these files, in which the built command runs. It is removed after the test. */
export function workspace(files = {}) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "hullfit-"));
  onTestFinished(() => fs.rmSync(cwd, { recursive: true }));
  const locate = (name) => path.join(cwd, name);
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(locate(name), content);

  function run(line, input) {
    const options = { cwd, input, encoding: "utf8", maxBuffer: Infinity };
    const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...words(line)], options);
    return { code: status, stdout, stderr };
  }
  return {
    locate,
    run,
    json(line, input) {
      const { code, stdout } = run([...words(line), "--json"], input);
      return { code, ...JSON.parse(stdout) };
    },
    start: (line) => spawn(process.execPath, [COMMAND, ...words(line)], { cwd }),
    read: (name) => fs.readFileSync(locate(name), "utf8"),
    list: () => fs.readdirSync(cwd).sort(),
  };
}

const words = (line) => (Array.isArray(line) ? line : line.split(" ").filter(Boolean));

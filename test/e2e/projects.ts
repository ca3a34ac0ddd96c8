// A user's projects, which install the package.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect } from "vitest";

export const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "hullfit-package-"));
const { name, version } = JSON.parse(fs.readFileSync("package.json", "utf8"));
export const tarball = path.join(scratch, `${name}-${version}.tgz`);
export const tool = (command) => path.resolve("node_modules/.bin", command);
export const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];
// `npm run` passes the checkout's folders and tools on to its children, and a user has none of them.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)/.test(name))),
  PATH: process.env.PATH.split(path.delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(path.delimiter),
};

export const attempt = (cwd, command, ...args) => spawnSync(command, args, { cwd, env, encoding: "utf8" });

export function run(cwd, command, ...args) {
  const { status, stdout, stderr } = attempt(cwd, command, ...args);
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** Makes a project in the scratch folder, with these packages. */
export function install(folder, ...specifiers) {
  const project = path.join(scratch, folder);
  fs.mkdirSync(project);
  fs.writeFileSync(path.join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  run(project, "npm", ...INSTALL, ...specifiers);
}

beforeAll(() => void run(".", "npm", "pack", "--ignore-scripts", "--pack-destination", scratch));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

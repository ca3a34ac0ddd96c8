// Each sample is compiled and run as a user's program would be: on its own, against the built package.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { PAGES, tokensOf } from "./pages.js";

const LINKS = {
  "node_modules/hullfit": ".",
  "node_modules/fast-check": "node_modules/fast-check",
  "node_modules/@types": "node_modules/@types",
  examples: "examples",
};

const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "hullfit-samples-"));
const samples = PAGES.flatMap((page) =>
  tokensOf(page, "code")
    .filter(({ lang }) => lang === "ts")
    .map(({ text }, k) => ({
      page,
      number: k + 1,
      text,
      file: path.join(cwd, `${page.replaceAll(/\W/g, "-")}-${k + 1}`),
    })),
);
let program;

beforeAll(() => {
  fs.mkdirSync(path.join(cwd, "node_modules"));
  for (const [name, target] of Object.entries(LINKS)) {
    fs.symlinkSync(path.resolve(target), path.join(cwd, name), "junction");
  }
  for (const { file, text } of samples) fs.writeFileSync(`${file}.mts`, text);
  const options = { strict: true, module: ts.ModuleKind.NodeNext, types: ["node"] };
  program = ts.createProgram(
    samples.map(({ file }) => `${file}.mts`),
    options,
  );
}, 120_000);

afterAll(() => fs.rmSync(cwd, { recursive: true }));

test.each(samples)("sample $number of $page compiles and runs", ({ page, file, text }) => {
  const source = program.getSourceFile(`${file}.mts`);
  const faults = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
  program.emit(source);
  const options = { cwd, env: { ...process.env, FORCE_COLOR: "0" }, encoding: "utf8", timeout: 100_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [`${file}.mjs`], options);
  expect(status, stderr).toBe(0);
  // The README's comments give the output to the letter; the manual's may round or abridge it.
  if (page !== "README.md") return;
  const shown = Array.from(text.matchAll(/console\.log.*; \/\/ (.*)/g), ([, line]) => line);
  expect(new Set(stdout.trim().split("\n"))).toEqual(new Set(shown));
});

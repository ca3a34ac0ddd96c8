// Each sample is compiled and run as a user's program would be: on its own, against the built package.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { manifest } from "../cli/command.js";
import { blocksOf, filesIn, PAGES, programOf, tokensOf, TUTORIALS } from "./pages.js";

const LINKS = {
  "node_modules/hullfit": ".",
  "node_modules/fast-check": "node_modules/fast-check",
  "node_modules/@types": "node_modules/@types",
  examples: "examples",
};

const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "hullfit-samples-"));
const sample = (page, text, k) => ({
  page,
  number: k + 1,
  text,
  file: path.join(cwd, `${page.replaceAll(/\W/g, "-")}-${k + 1}`),
});

/** The programs in a source file's comments. */
const examplesIn = (file) =>
  Array.from(fs.readFileSync(file, "utf8").matchAll(/@example\s+\* ```ts\n(.*?)\* ```/gs), ([, text]) =>
    text.replaceAll(/^ *\* ?/gm, ""),
  );

const samples = [
  ...PAGES.filter((page) => !TUTORIALS.includes(page)).flatMap((page) =>
    blocksOf(page, "ts").map(({ text }, k) => sample(page, text, k)),
  ),
  ...filesIn("src", ".ts").flatMap((file) => examplesIn(file).map((text, k) => sample(file, text, k))),
];
const tutorials = TUTORIALS.map((page) => sample(page, programOf(page).text, 0));
let program;

beforeAll(() => {
  fs.mkdirSync(path.join(cwd, "node_modules"));
  for (const [name, target] of Object.entries(LINKS)) {
    fs.symlinkSync(path.resolve(target), path.join(cwd, name), "junction");
  }
  const all = [...samples, ...tutorials];
  for (const { file, text } of all) fs.writeFileSync(`${file}.mts`, text);
  const options = { strict: true, module: ts.ModuleKind.NodeNext, types: ["node"] };
  program = ts.createProgram(
    all.map(({ file }) => `${file}.mts`),
    options,
  );
}, 120_000);

afterAll(() => fs.rmSync(cwd, { recursive: true }));

const linesOf = (text) => text.split("\n").filter((line) => line !== "");

function runNode(...words) {
  const options = { cwd, env: { ...process.env, FORCE_COLOR: "0" }, encoding: "utf8", timeout: 100_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, words, options);
  expect(status, stderr).toBe(0);
  return { stdout, stderr };
}

/** Returns the lines that the program prints. */
function compileAndRun(file) {
  const source = program.getSourceFile(`${file}.mts`);
  const faults = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
  program.emit(source);
  return linesOf(runNode(`${file}.mjs`).stdout);
}

test.each(samples)("sample $number of $page compiles and runs", ({ page, file, text }) => {
  const printed = compileAndRun(file);
  const shown = Array.from(text.matchAll(/console\.log.*; \/\/ (.*)/g), ([, line]) => line);
  // Where the README or the reference shows output, it does so to the letter; a guide may round or abridge it.
  if (shown.length > 0 && !page.startsWith("docs/")) expect(new Set(printed)).toEqual(new Set(shown));
});

/** Matches the lines that a page shows, where … stands for any text. */
const abridged = (lines) =>
  new RegExp(
    lines
      .join("\n")
      .replaceAll(/[\\^$.*+?()[\]{}|]/g, "\\$&")
      .replaceAll("…", ".*"),
    "s",
  );

test.each(tutorials)("$page prints what it shows", ({ page, file }) => {
  for (const { href } of tokensOf(page, "link").filter(({ href }) => href.endsWith(".csv"))) {
    fs.copyFileSync(path.join(path.dirname(page), href), path.join(cwd, path.basename(href)));
  }
  for (const { text, shown } of blocksOf(page, "sh")) {
    const words = text.replace(/^npx hullfit /, "").split(/[\s\\]+/);
    const { stdout, stderr } = runNode(path.resolve(manifest.bin.hullfit), ...words);
    expect(stderr + stdout).toMatch(abridged(shown));
  }
  expect(compileAndRun(file)).toEqual(programOf(page).shown);
});

// npx tsx examples/paper/write-docs.ts RUN.json…, where each file is the output of `npm run -s paper -- --json`
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Row } from "./rows.js";
import { updatePage } from "./update-page.js";

function readRun(file: string): Row[] {
  // Without -s, npm prints the name of the script before its output.
  const rows: unknown = JSON.parse(readFileSync(file, "utf8").replace(/^>.*$/gm, ""));
  if (Array.isArray(rows) && rows.length > 0 && rows.every((row) => row?.paper && row.settings)) return rows;
  throw new Error(`${file} is not the output of npm run paper -- --json`);
}

const files = process.argv.slice(2);
if (files.length === 0) throw new Error("name at least one file that holds the output of npm run paper -- --json");
await updatePage(fileURLToPath(new URL("../../docs/paper.md", import.meta.url)), files.map(readRun));

// Times one call of `fit` in a fresh process, as a user's program makes it, and prints its result as the command does.
// Usage: node library-call.js CHECKOUT DATA.csv [OPTIONS AS JSON]. The last column is the response.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [checkout, file, options = "{}"] = process.argv.slice(2).filter((argument) => argument !== "--json");
const { fit } = await import(pathToFileURL(join(checkout, "dist/index.js")).href);
const lines = readFileSync(file, "utf8").trim().split("\n").slice(1);
const rows = lines.map((line) => line.split(",").map(Number));
const data = { x: rows.map((row) => row.slice(0, -1)), y: rows.map((row) => row.at(-1)) };
const { status, objective, gap, rounds, phases, seconds } = await fit(data, JSON.parse(options));
console.log(JSON.stringify({ status, objective, gap, rounds, phases, seconds }));

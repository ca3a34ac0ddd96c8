// Right, wrong and missing verdicts on programs with known answers: big-M, penalty costs, far offsets, mixed units
// and long chains. Then, for each backend, the attempts that gave the right verdicts.
// Usage: tsx bench/verdicts.ts [PROGRAMS = 2000] [SEED = 2014] [BACKEND ... = default highs glpk yalps interior]
import fc from "fast-check";
import { type BackendName, solve, UnsupportedError } from "hullfit";
import {
  bigMPrograms,
  farOffsetPrograms,
  longPrograms,
  mixedUnitPrograms,
  penaltyPrograms,
  wrongVerdict,
} from "hullfit/testing";

const TIME_LIMIT = 60;
const LEAST_DEFAULT_SHARE = 0.995;
const [count = 2000, seed = 2014] = process.argv.slice(2, 4).map(Number);
const choices = process.argv.length > 4 ? process.argv.slice(4) : ["default", "highs", "glpk", "yalps", "interior"];
const hard = [bigMPrograms(), penaltyPrograms(), farOffsetPrograms(), mixedUnitPrograms()];
const decisive: string[] = [];

console.log("| backend | programs | right | gave up | wrong | seconds |");
console.log("|---|---|---|---|---|---|");
for (const choice of choices) {
  const backend = choice === "default" ? undefined : (choice as BackendName);
  const tally = { right: 0, gaveUp: 0, wrong: 0 };
  const methods = new Map<string, number>();
  // A dense tableau is for small models.
  const programs = fc.noBias(fc.oneof(...hard, longPrograms({ maxLength: backend === "yalps" ? 100 : 2000 })));
  const started = performance.now();
  // Each backend is given as many programs of the kinds that it takes.
  for (let draw = 0; tally.right + tally.gaveUp + tally.wrong < count; draw++) {
    const [program] = fc.sample(programs, { numRuns: 1, seed: seed * 1e5 + draw });
    const result = await solve(program.model, { backend, timeLimit: TIME_LIMIT }).catch((error: unknown) => {
      if (!(error instanceof UnsupportedError)) throw error;
    });
    if (!result) continue;
    const fault = wrongVerdict(program, result);
    if (fault) console.error(`${choice}: ${fault}, for\n${program.model.toString()}`);
    tally[fault ? "wrong" : result.status === program.status ? "right" : "gaveUp"]++;
    const attempt = result.attempts?.findLast(({ accepted }) => accepted);
    const method = attempt && (backend ? attempt.method : `${attempt.backend}, ${attempt.method}`);
    if (method && !fault) methods.set(method, (methods.get(method) ?? 0) + 1);
  }
  for (const [method, times] of [...methods].sort((a, b) => b[1] - a[1]))
    decisive.push(`| ${choice} | ${method} | ${times} |`);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(`| ${[choice, count, tally.right, tally.gaveUp, tally.wrong, seconds].join(" | ")} |`);
  if (tally.wrong > 0 || (!backend && tally.right < LEAST_DEFAULT_SHARE * count)) process.exitCode = 1;
}
console.log(["", "| backend | attempt | verdicts |", "|---|---|---|", ...decisive].join("\n"));

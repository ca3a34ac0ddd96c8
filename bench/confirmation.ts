// Wrong verdicts on small mixed-integer programs with equations, with and without the confirming search, and what that
// search costs. GLPK is the other solver. The right answers come from enumeration.
// Usage: tsx bench/confirmation.ts [PROGRAMS = 30000] [SEED = 2014]
import fc from "fast-check";
import { solve, type SolveOptions } from "hullfit";
import { mixedIntegerPrograms, wrongVerdict } from "hullfit/testing";

const [count = 30_000, seed = 2014] = process.argv.slice(2, 4).map(Number);
const choices: [string, SolveOptions][] = [
  ["highs", {}],
  ["highs, `confirm: false`", { confirm: false }],
  ["glpk, `confirm: false`", { backend: "glpk", confirm: false }],
];
const tallies = choices.map(() => ({ right: 0, verified: 0, wrong: 0, milliseconds: 0 }));
const programs = fc.noBias(mixedIntegerPrograms());
let infeasible = 0;

for (let draw = 0; draw < count; draw++) {
  const [program] = fc.sample(programs, { numRuns: 1, seed: seed * 1e5 + draw });
  infeasible += Number(program.status === "infeasible");
  // The order changes, so that no choice always meets a cold cache.
  for (const k of choices.map((_, turn) => (turn + draw) % choices.length)) {
    const [[name, options], tally] = [choices[k], tallies[k]];
    const started = performance.now();
    const result = await solve(program.model, options);
    tally.milliseconds += performance.now() - started;
    const fault = wrongVerdict(program, result);
    if (fault) console.error(`${name}: ${fault}, for\n${program.model.toString()}`);
    tally.wrong += Number(fault !== undefined);
    tally.right += Number(!fault && result.status === program.status);
    tally.verified += Number(result.proof === "verified");
  }
}

console.log(`${count} programs, of which ${infeasible} are infeasible\n`);
console.log("| solver | right | wrong | verified | milliseconds each |\n|---|---|---|---|---|");
tallies.forEach(({ right, wrong, verified, milliseconds }, k) => {
  console.log(`| ${[choices[k][0], right, wrong, verified, (milliseconds / count).toFixed(2)].join(" | ")} |`);
});
if (tallies[0].right < count) process.exitCode = 1;

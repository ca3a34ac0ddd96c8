// The dense simplex kernel. Its host, src/decomp/simplex/kernel.ts, documents these calls.
import { Floats, Ints } from "../memory";
import { runDual } from "./dual";
import { optimize, Verdict } from "./optimize";
import { Search } from "./search";
import { Tableau } from "./tableau";
import { DUAL_TOLERANCE } from "./tolerances";

export { floats, ints, reset } from "../memory";
export { currentEpoch, endEpoch, faultRecord, serve, setThreads } from "../pool";

let tableau!: Tableau;

export function load(
  starts: Ints,
  rows: Ints,
  entries: Floats,
  cost: Floats,
  lower: Floats,
  upper: Floats,
  values: Floats,
  basis: Ints,
  inverse: Floats,
  pivots: i32,
): void {
  tableau = new Tableau(starts, rows, entries, cost, lower, upper, values, basis, inverse);
  tableau.pivots = pivots;
  if (pivots < 0) tableau.invert();
}

export function startAt(duals: Floats): void {
  for (let i = 0; i < tableau.size; i++) tableau.duals[i] = duals[i];
  tableau.computeRates();
  tableau.computeValues();
  runDual(tableau, DUAL_TOLERANCE);
}

export function solve(): Floats | null {
  return optimize(tableau) == Verdict.Optimal ? tableau.duals : null;
}

export function pivots(): i32 {
  return tableau.pivots;
}

export function search(integer: Ints, best: Floats, value: f64, target: f64, quickNodes: i32, mostNodes: i32): f64 {
  const search = new Search(tableau, integer, best, value, target, quickNodes, mostNodes);
  search.explore(-Infinity, 0);
  return search.least;
}

// The first-order kernel. Its host, src/estimators/methods/rays/first-order/hybrid-gradient.ts, documents these calls.
import { Floats, Ints } from "../memory";
import { Halpern } from "./halpern";
import { Program } from "./program";

export { floats, ints, reset } from "../memory";
export { currentEpoch, endEpoch, faultRecord, serve, setThreads } from "../pool";

let halpern!: Halpern;

export function program(
  starts: Ints,
  rows: Ints,
  values: Floats,
  cost: Floats,
  curvature: Floats,
  lower: Floats,
  upper: Floats,
  rowScales: Floats,
): Program {
  return new Program(starts, rows, values, cost, curvature, lower, upper, rowScales);
}

export function start(program: Program, x: Floats, y: Floats, primalWeight: f64): void {
  halpern = new Halpern(program, x, y, primalWeight);
}

export function advance(from: i32, to: i32): void {
  for (let step = from; step < to; step++) halpern.reflect(f32(step + 1) / f32(step + 2));
}

export function finish(): f64 {
  return halpern.finish();
}

// The first-order kernel. Its host, src/estimators/methods/rays/first-order/hybrid-gradient.ts, documents these calls.
import { Floats, Ints } from "../memory";
import { Anchor } from "./anchor";
import { ColumnTable, SparseColumns } from "./column-table";
import { Halpern } from "./halpern";
import { RayPool } from "./ray-pool";

export { floats, ints, reset } from "../memory";
export { currentEpoch, endEpoch, faultRecord, serve, setThreads } from "../pool";

let own!: ColumnTable;
let pool!: RayPool;
let halpern!: Halpern;

export function sparseColumns(starts: Ints, rows: Ints, values: Floats, cost: Floats): SparseColumns {
  return new SparseColumns(starts, rows, values, cost);
}

export function setOwnColumns(columns: SparseColumns, curvature: Floats, lower: Floats, upper: Floats): void {
  const count = columns.cost.length;
  let width = 1;
  for (let j = 0; j < count; j++) width = max(width, columns.starts[j + 1] - columns.starts[j]);
  own = new ColumnTable(width, count);
  for (let j = 0; j < count; j++) own.set(j, columns, j);
  own.count = count;
  own.curvature = curvature;
  own.lower = lower;
  own.upper = upper;
}

export function prepare(
  rayWidth: i32,
  capacity: i32,
  candidates: SparseColumns,
  candidateKeys: Floats,
  duals: Floats,
  rowScales: Floats,
  addresses: Ints,
): void {
  pool = new RayPool(rayWidth, capacity, candidates, candidateKeys, duals);
  halpern = new Halpern(own, pool.table, new Anchor(duals, rowScales));
  addresses[0] = changetype<i32>(own.x);
  addresses[1] = changetype<i32>(pool.table.x);
  addresses[2] = changetype<i32>(pool.table.cost);
  addresses[3] = changetype<i32>(pool.table.rows);
  addresses[4] = changetype<i32>(pool.table.values);
  addresses[5] = changetype<i32>(pool.keys);
  addresses[6] = changetype<i32>(pool.scores);
  addresses[7] = changetype<i32>(own.cost);
}

export function rayCount(): i32 {
  return pool.table.count;
}

export function rateCandidates(count: i32): void {
  pool.rateCandidates(count);
}

export function admit(least: f64): i32 {
  return pool.admit(least);
}

export function rateRays(): void {
  pool.rateRays();
}

export function keep(least: f64): void {
  pool.keep(least);
}

export function start(primalWeight: f64, objectiveFactor: f64): void {
  halpern.start(primalWeight, objectiveFactor);
}

export function advance(from: i32, to: i32): void {
  for (let step = from; step < to; step++) halpern.reflect(f32(step + 1) / f32(step + 2));
}

export function finish(): f64 {
  return halpern.finish();
}

export function measureRays(duals: Floats, results: Floats): void {
  halpern.measureRays(duals, results);
}

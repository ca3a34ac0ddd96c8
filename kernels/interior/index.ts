// The vector work of the interior-point method. Its host, src/backends/adapters/interior/newton.ts, documents these calls.
import { Floats, Ints } from "../memory";
import { Form, Matrix } from "./form";
import { Iterate } from "./iterate";
import { KktSystem } from "./kkt-system";
import { Leverage } from "./leverage";
import { Newton } from "./newton";
import { Residuals } from "./residuals";

export {
  allocate,
  analyze,
  continueFactor,
  continueOrdering,
  flops,
  solve,
  startFactor,
  startOrdering,
} from "../ldl/index";
export { floats, ints, reset } from "../memory";
export { currentEpoch, endEpoch, faultRecord, serve, setThreads } from "../pool";

let form!: Form;
let point!: Iterate;
let residuals!: Residuals;
let newton!: Newton;
let leverage!: Leverage;

export function matrix(starts: Ints, rows: Ints, values: Floats): Matrix {
  return new Matrix(starts, rows, values);
}

export function setForm(a: Matrix, hessian: Matrix, cost: Floats, rhs: Floats, column: Ints, side: Floats): void {
  form = new Form(a, hessian, cost, rhs, column, side);
}

export function setPoint(x: Floats, y: Floats, slack: Floats, z: Floats): Floats {
  point = new Iterate(x, y, slack, z);
  residuals = new Residuals(form, point);
  return residuals.dual;
}

export function setSystem(eliminated: Ints, kept: Ints, curvature: Floats, termCount: i32): Floats {
  const kkt = new KktSystem(form, eliminated, kept, curvature, termCount);
  newton = new Newton(form, kkt, point, residuals);
  leverage = new Leverage(form, kkt);
  return leverage.estimates;
}

export function updateResiduals(measures: Floats): void {
  residuals.update();
  measures[0] = residuals.primalError;
  measures[1] = residuals.dualError;
  measures[2] = residuals.complementarity;
  measures[3] = residuals.gap;
  measures[4] = residuals.objective;
}

export function spareResiduals(floor: f64): void {
  residuals.spare(floor);
}

export function startUnitSystem(delta: f64): void {
  newton.startUnitFactor(delta);
}

export function project(): void {
  newton.project();
}

export function startSystem(leastCurvature: f64, delta: f64): void {
  newton.startFactor(leastCurvature, delta);
}

export function predict(): f64 {
  return newton.predict();
}

export function correct(mu: f64): void {
  newton.correct(mu);
}

export function recentre(): bool {
  return newton.recentre();
}

export function refine(tolerance: f64): f64 {
  return newton.refine(tolerance);
}

export function advance(reach: f64): void {
  newton.advance(reach);
}

export function sampleLeverage(): void {
  leverage.addSample();
}

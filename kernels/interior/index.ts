// The vector work of the interior-point method. Its host, src/backends/interior/newton.ts, documents these calls.
import { Floats, Ints } from "../memory";
import { Form, Matrix } from "./form";
import { Iterate } from "./iterate";
import { KktSystem } from "./kkt-system";
import { Newton } from "./newton";
import { Residuals } from "./residuals";

export { allocate, analyze, factor, flops, solve } from "../ldl/index";
export { floats, ints, reset } from "../memory";

let form!: Form;
let point!: Iterate;
let residuals!: Residuals;
let newton!: Newton;

export function matrix(starts: Ints, rows: Ints, values: Floats): Matrix {
  return new Matrix(starts, rows, values);
}

export function setForm(a: Matrix, hessian: Matrix, cost: Floats, rhs: Floats, column: Ints, side: Floats): void {
  form = new Form(a, hessian, cost, rhs, column, side);
}

export function setPoint(x: Floats, y: Floats, slack: Floats, z: Floats): Floats {
  point = new Iterate(x, y, slack, z);
  residuals = new Residuals(form);
  return residuals.dual;
}

export function setSystem(eliminated: Ints, kept: Ints, curvature: Floats, termCount: i32): void {
  newton = new Newton(form, new KktSystem(form, eliminated, kept, curvature, termCount), point, residuals);
}

export function updateResiduals(measures: Floats): void {
  residuals.update(point);
  measures[0] = residuals.primalError;
  measures[1] = residuals.dualError;
  measures[2] = residuals.complementarity;
  measures[3] = residuals.gap;
  measures[4] = residuals.objective;
}

export function spareResiduals(floor: f64): void {
  residuals.spare(floor);
}

export function project(delta: f64): void {
  newton.project(delta);
}

export function factorSystem(leastCurvature: f64, delta: f64): void {
  newton.factor(leastCurvature, delta);
}

export function predict(): f64 {
  return newton.predict();
}

export function correct(mu: f64): void {
  newton.correct(mu);
}

export function recentre(mu: f64): bool {
  return newton.recentre(mu);
}

export function refine(tolerance: f64): f64 {
  return newton.refine(tolerance);
}

export function advance(reach: f64): void {
  point.advance(newton.step, reach);
}

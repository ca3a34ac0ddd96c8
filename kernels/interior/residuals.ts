import { Floats, floats } from "../memory";
import { Form } from "./form";
import { Iterate } from "./iterate";
import { copy, dot, maxNorm } from "./vectors";

/** How far an iterate is from the optimality conditions. The host documents the measures. */
export class Residuals {
  /** rhs − A x */
  primal: Floats;
  /** cost + Q x − Aᵀ y − Σ side · z */
  dual: Floats;
  primalError: f64 = 0;
  dualError: f64 = 0;
  complementarity: f64 = 0;
  gap: f64 = 0;
  objective: f64 = 0;

  constructor(private form: Form) {
    this.primal = floats(form.rhs.length);
    this.dual = floats(form.cost.length);
  }

  update(point: Iterate): void {
    const form = this.form;
    const cost = form.cost;
    const dual = this.dual;
    copy(this.primal, form.rhs, form.rhs.length);
    copy(dual, cost, cost.length);
    this.objective = dot(cost, point.x) + form.subtractKkt(point.x, point.y, this.primal, dual) / 2;
    for (let k = 0, count = point.z.length; k < count; k++) dual[form.column[k]] -= form.side[k] * point.z[k];
    let dualError: f64 = 0;
    for (let j = 0, count = dual.length; j < count; j++) {
      const allowance = 1 + abs(cost[j]);
      if (abs(dual[j]) > dualError * allowance) dualError = abs(dual[j]) / allowance;
    }
    this.dualError = dualError;
    this.primalError = maxNorm(this.primal);
    this.complementarity = dot(point.slack, point.z);
    this.gap = this.complementarity + abs(dot(this.primal, point.y)) + abs(dot(dual, point.x));
  }

  spare(floor: f64): void {
    shrink(this.primal, this.primalError, floor);
    shrink(this.dual, this.dualError, floor);
  }
}

function shrink(vector: Floats, error: f64, floor: f64): void {
  const factor = error > floor ? 1 - floor / error : 0;
  for (let k = 0; k < vector.length; k++) vector[k] *= factor;
}

import { Collector } from "../../model/algebra/collector.js";
import type { Form } from "../../model/algebra/form.js";
import { formAt, type FormProduct } from "../../model/algebra/quadratic.js";
import { dot } from "../../numeric/vectors.js";
import { combine } from "../roles.js";
import type { ConeForm } from "./conic-form.js";

/** The curvature of a cone of more columns than this is too dense to state exactly. */
const WIDE_CONE = 100;

/** A constraint near a point: its excess, its gradient, and the products that have its second derivatives. */
export interface Local {
  readonly excess: number;
  readonly gradient: Form;
  readonly curvature: readonly FormProduct[];
}

/** linear + Σ products near a point. */
export function localQuadratic(linear: Form, products: readonly FormProduct[], x: Float64Array): Local {
  let excess = formAt(linear, x);
  const slopes = products.flatMap(({ weight, left, right }) => {
    const [first, second] = [formAt(left, x), formAt(right, x)];
    excess += weight * first * second;
    return [[weight * first, right] as const, [weight * second, left] as const];
  });
  return {
    excess,
    gradient: products.length > 0 ? merged([[1, linear], ...slopes]) : linear,
    curvature: products,
  };
}

/** A cone as ‖forms‖ ≤ mean, where `mean` is that of its two sides, and half of their difference is among the forms. */
export class RoundCone {
  readonly forms: readonly Form[];
  readonly mean: Form;

  constructor({ groups, cone: [first, second] }: ConeForm) {
    const half = (sign: number): Form =>
      combine([
        [1 / 2, first],
        [sign / 2, second],
      ]);
    const forms: Form[] = first === second ? [] : [half(-1)];
    for (const { squares } of groups) forms.push(...squares);
    this.forms = forms;
    this.mean = first === second ? first : half(1);
  }

  /** The larger of its two sides at a point, which is 0 at the apex. */
  sizeAt(x: Float64Array): number {
    return this.forms.reduce((most, form) => Math.max(most, Math.abs(formAt(form, x))), Math.abs(formAt(this.mean, x)));
  }

  /** ‖forms‖ − mean near a point. */
  local(x: Float64Array): Local {
    const { forms, mean } = this;
    const [parts, height] = [forms.map((form) => formAt(form, x)), formAt(mean, x)];
    const length = Math.sqrt(dot(parts, parts));
    if (length === 0) return { excess: -height, gradient: merged([[-1, mean]]), curvature: [] };
    const outward = merged(forms.map((form, k) => [parts[k] / length, form]));
    // Along the cone's surface the two forms change alike, and the square of the mean is sparse.
    const flat = outward.columns.length > WIDE_CONE ? mean : outward;
    const square = (weight: number, form: Form): FormProduct => ({ weight, left: form, right: form });
    return {
      excess: length - height,
      gradient: merged([
        [1, outward],
        [-1, mean],
      ]),
      curvature: [...forms.map((form) => square(1 / (2 * length), form)), square(-1 / (2 * length), flat)],
    };
  }
}

/** The linear part of a sum of weighted forms, with each column once. */
function merged(terms: readonly (readonly [weight: number, form: Form])[]): Form {
  return new Collector({
    expand(_, collector) {
      for (const [weight, { columns, coefficients }] of terms) {
        for (let k = 0; weight !== 0 && k < columns.length; k++)
          collector.addTerm(columns[k], weight * coefficients[k]);
      }
    },
  });
}

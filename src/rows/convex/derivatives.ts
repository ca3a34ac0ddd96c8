import type { Form } from "../../model/algebra/form.js";
import { formAt, type FormProduct } from "../../model/algebra/quadratic.js";
import { dot } from "../../numeric/vectors.js";
import { combine } from "../roles.js";
import type { Cone } from "./conic-form.js";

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
    gradient: products.length > 0 ? merged(combine([[1, linear], ...slopes])) : linear,
    curvature: products,
  };
}

/** A cone is ‖parts‖ ≤ height, with half the difference of its sides among the parts and their mean as the height. */
export function coneAt(
  { groups, cone }: Cone,
  x: Float64Array,
): { forms: Form[]; mean: Form; parts: number[]; height: number } {
  const [first, second] = cone;
  const forms = groups.flatMap(({ squares }) => squares);
  if (first !== second)
    forms.push(
      combine([
        [1 / 2, first],
        [-1 / 2, second],
      ]),
    );
  const mean =
    first === second
      ? first
      : combine([
          [1 / 2, first],
          [1 / 2, second],
        ]);
  return { forms, mean, parts: forms.map((form) => formAt(form, x)), height: formAt(mean, x) };
}

/** ‖parts‖ − height near a point. */
export function localCone(conic: Cone, x: Float64Array): Local {
  const { forms, mean, parts, height } = coneAt(conic, x);
  const length = Math.sqrt(dot(parts, parts));
  if (length === 0) return { excess: -height, gradient: combine([[-1, mean]]), curvature: [] };
  const outward = merged(combine(forms.map((form, k) => [parts[k] / length, form])));
  return {
    excess: length - height,
    gradient: combine([
      [1, outward],
      [-1, mean],
    ]),
    curvature: [...forms, outward].map((form) => ({
      weight: (form === outward ? -1 : 1) / (2 * length),
      left: form,
      right: form,
    })),
  };
}

function merged({ columns, coefficients }: Form): Form {
  const totals = new Map<number, number>();
  for (let k = 0; k < columns.length; k++) totals.set(columns[k], (totals.get(columns[k]) ?? 0) + coefficients[k]);
  return { constant: 0, columns: [...totals.keys()], coefficients: [...totals.values()] };
}

import fc from "fast-check";
import type { RowGenerator } from "../../backends/catalog.js";
import { type Expression, sum } from "../../model/algebra/expression.js";
import { norm } from "../../model/algebra/norm.js";
import { dot as dotOf, quadForm } from "../../model/algebra/products.js";
import { Model } from "../../model/model.js";
import { dot, total } from "../../numeric/vectors.js";
import { type KnownProgram, latticePoints } from "./programs.js";

/** A known program whose answer holds only with its lazy constraints. */
export interface LazyProgram extends KnownProgram {
  /** The option `lazy` to solve it with. */
  readonly lazy: RowGenerator;
}

const SIZE = 3;

const between = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });
const listOf = <Value>(value: fc.Arbitrary<Value>, length = SIZE): fc.Arbitrary<Value[]> =>
  fc.array(value, { minLength: length, maxLength: length });

/** Σ (row · x + shift)², which is compared with a linear function of x, or its root is. */
const bowls = fc.record({
  rows: fc.array(listOf(between(-3, 3)), { minLength: 1, maxLength: 4 }),
  shifts: listOf(between(-3, 3), 4),
  slopes: listOf(between(-2, 2)),
  spelling: fc.constantFrom("squares", "matrix", "norm", "cone"),
});

type Bowl = typeof bowls extends fc.Arbitrary<infer Value> ? Value : never;

function isConic({ spelling }: Bowl): boolean {
  return spelling === "norm" || spelling === "cone";
}

function squaresAt({ rows, shifts }: Bowl, point: readonly number[]): number {
  return total(rows.map((row, k) => (dot(row, point) + shifts[k]) ** 2));
}

/** The value and the gradient of the squares, or of their root, plus the linear part. */
function valueAt(bowl: Bowl, point: readonly number[]): { value: number; gradient: number[] } {
  const { rows, shifts, slopes } = bowl;
  const squares = squaresAt(bowl, point);
  const factor = isConic(bowl) ? 1 / (Math.sqrt(squares) || 1) : 2;
  const gradient = slopes.map(
    (slope, j) => slope + factor * total(rows.map((row, k) => row[j] * (dot(row, point) + shifts[k]))),
  );
  return { value: (isConic(bowl) ? Math.sqrt(squares) : squares) + dot(slopes, point), gradient };
}

/** The same function in a model, in one of the ways in which a user may write it. */
function expressionOf(model: Model, x: readonly Expression[], bowl: Bowl): Expression {
  const { rows, shifts, slopes, spelling } = bowl;
  const parts = rows.map((row, k) => dotOf(row, x).plus(shifts[k]));
  const [squares, linear] = [sum(parts, (part) => part.square()), dotOf(slopes, x)];
  if (spelling === "squares") return squares.plus(linear);
  if (spelling === "norm") return norm(parts).plus(linear);
  if (spelling === "cone") {
    const height = model.variable(`t${model.listVariables().length}`, { lower: 0 });
    model.constrain(squares.le(height.square()));
    return height.plus(linear);
  }
  const matrix = x.map((_, i) => x.map((_, j) => total(rows.map((row) => row[i] * row[j]))));
  const cross = sum(rows, (row, k) =>
    dotOf(row, x)
      .times(2 * shifts[k])
      .plus(shifts[k] ** 2),
  );
  return quadForm(x, matrix).plus(cross).plus(linear);
}

/**
 * Continuous programs with convex quadratic constraints, norms and cones. The costs are made from the gradients at a
 * planted point, which is therefore optimal.
 */
export function conicPrograms(): fc.Arbitrary<KnownProgram> {
  const recipes = fc.record({
    sign: fc.constantFrom(1, -1),
    point: listOf(between(-3, 3)),
    // Each is a multiplier if positive, and otherwise less a slack.
    constraints: fc.array(fc.tuple(bowls, fc.constantFrom(1, 2, 3, -1, -4)), { minLength: 1, maxLength: 3 }),
  });
  const hasInterior = ({ point, constraints }: { point: number[]; constraints: [Bowl, number][] }): boolean => {
    const gradients = constraints.filter(([, weight]) => weight > 0).map(([bowl]) => valueAt(bowl, point).gradient);
    const isSmooth = constraints.every(([bowl]) => !isConic(bowl) || squaresAt(bowl, point) > 0);
    return isSmooth && gradients.every((first) => gradients.every((second) => dot(first, second) > 0));
  };
  return recipes.filter(hasInterior).map(({ sign, point, constraints }) => {
    const model = new Model();
    const x = [...model.variables("x", [SIZE], { lower: -10, upper: 10 })];
    const cost = point.map(() => 0);
    for (const [bowl, weight] of constraints) {
      const { value, gradient } = valueAt(bowl, point);
      model.constrain(expressionOf(model, x, bowl).le(value + Math.max(0, -weight)));
      gradient.forEach((slope, j) => (cost[j] -= sign * Math.max(0, weight) * slope));
    }
    model[sign > 0 ? "minimize" : "maximize"](dotOf(cost, x));
    return { model, status: "optimal", objective: dot(cost, point) };
  });
}

const BOX = { lower: new Float64Array(SIZE).fill(-2), upper: new Float64Array(SIZE).fill(2) };

function leastOver(model: Model, points: readonly number[][], objective: (point: number[]) => number): KnownProgram {
  if (points.length === 0) return { model, status: "infeasible" };
  return { model, status: "optimal", objective: Math.min(...points.map(objective)) };
}

/** Integer programs with a convex quadratic or a norm as the objective, and others as constraints. Some are infeasible. */
export function quadraticIntegerPrograms(): fc.Arbitrary<KnownProgram> {
  const constraints = fc.array(fc.tuple(bowls, between(-2, 12)), { maxLength: 2 });
  return fc.tuple(bowls, constraints).map(([objective, caps]) => {
    const model = new Model();
    const x = [...model.variables("x", [SIZE], { type: "integer", lower: -2, upper: 2 })];
    for (const [bowl, cap] of caps) model.constrain(expressionOf(model, x, bowl).le(cap));
    model.minimize(expressionOf(model, x, objective));
    const points = latticePoints(BOX).filter((point) => caps.every(([bowl, cap]) => valueAt(bowl, point).value <= cap));
    return leastOver(model, points, (point) => valueAt(objective, point).value);
  });
}

/** Integer programs whose rows are known only to `lazy`, which returns one or all of those that a point violates. */
export function lazyPrograms(): fc.Arbitrary<LazyProgram> {
  const recipes = fc.record({
    cost: listOf(between(-9, 9)),
    rows: fc.array(fc.tuple(listOf(between(-5, 5)), between(-4, 6)), { minLength: 1, maxLength: 8 }),
    atOnce: fc.constantFrom(1, Infinity),
  });
  return recipes.map(({ cost, rows, atOnce }) => {
    const model = new Model();
    const x = [...model.variables("x", [SIZE], { type: "integer", lower: -2, upper: 2 })];
    model.minimize(dotOf(cost, x));
    const violated = (point: readonly number[]): typeof rows => rows.filter(([row, side]) => dot(row, point) > side);
    const lazy: RowGenerator = (value) =>
      violated(x.map(value))
        .slice(0, atOnce)
        .map(([row, side]) => dotOf(row, x).le(side));
    const points = latticePoints(BOX).filter((point) => violated(point).length === 0);
    return { ...leastOver(model, points, (point) => dot(cost, point)), lazy };
  });
}

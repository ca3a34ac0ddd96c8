// Small models with logic, and their optimum by an enumeration that uses none of it.
import fc from "fast-check";
import { Model, piecewise, solve, sos1, sos2, sum } from "../../../src/index.js";

const SIZE = 4;
const whole = (min, max) => fc.integer({ min, max });
const each = (arbitrary) => fc.array(arbitrary, { minLength: SIZE, maxLength: SIZE });
const coefficients = each(whole(-3, 3));
const comparison = fc.record({ coefficients, side: whole(-6, 9), kind: fc.constantFrom("le", "ge", "eq", "range") });

export const CONSTRUCTS = {
  indicator: fc.array(fc.record({ comparison, switch: whole(0, 1), value: whole(0, 1), own: whole(-1, 1) }), {
    minLength: 1,
    maxLength: 3,
  }),
  sos: fc.array(fc.record({ type: whole(1, 2), members: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 2 }) }), {
    minLength: 1,
    maxLength: 2,
  }),
  semicontinuous: fc.subarray([0, 1, 2, 3], { minLength: 1, maxLength: 3 }),
  piecewise: fc.record({
    coefficients,
    constant: whole(-2, 2),
    start: whole(-8, 0),
    steps: fc.array(fc.tuple(whole(0, 5), whole(-9, 9)), { minLength: 2, maxLength: 5 }),
    extend: fc.boolean(),
    weight: whole(-2, 2),
    held: fc.option(fc.record({ side: whole(-5, 5), kind: fc.constantFrom("le", "ge", "eq") })),
  }),
};

/** Takes away no bound of a continuous variable, the upper one, or both. */
export const WITHOUT_BOUNDS = { freed: each(whole(0, 2)), rows: fc.array(comparison, { minLength: 1, maxLength: 3 }) };

export const programs = (constructs) =>
  fc.record({
    bounds: each(fc.tuple(whole(-6, 3), whole(1, 8))),
    // The bounds of such a variable are rows, so that an M has to come through those.
    boundedByRows: each(fc.boolean()),
    hasInteger: fc.boolean(),
    costs: coefficients,
    switchCosts: fc.tuple(whole(-5, 5), whole(-5, 5)),
    sense: fc.constantFrom("minimize", "maximize"),
    rows: fc.array(comparison, { maxLength: 1 }),
    ...constructs,
  });

const compare = (left, { kind, side }) => (kind === "range" ? left.between(side, side + 2) : left[kind](side));

function breakpointsOf({ start, steps, extend }) {
  let x = start;
  const isEnd = (k) => k === 1 || k === steps.length - 1;
  return steps.map(([step, y], k) => [(x += extend && isEnd(k) ? step || 1 : step), y]);
}

/** Without `choose`, the logic is stated as such. With it, each construct is replaced by the case that it picks. */
export function build(program, choose?) {
  const model = new Model();
  const x = program.bounds.map(([lower, width], j) => {
    const [type, upper] = [program.hasInteger && j === 0 ? "integer" : "continuous", lower + width];
    if (program.semicontinuous?.includes(j)) {
      const range = { lower, upper: program.freed?.[j] && type === "continuous" ? Infinity : upper, type };
      if (!choose) return model.variable(`x${j}`, { ...range, semicontinuous: true });
      return model.variable(`x${j}`, choose(2) ? range : { lower: 0, upper: 0 });
    }
    if (program.freed?.[j] && type === "continuous")
      return model.variable(`x${j}`, program.freed[j] > 1 ? {} : { lower });
    if (!program.boundedByRows[j]) return model.variable(`x${j}`, { lower, upper, type });
    const variable = model.variable(`x${j}`, { type });
    model.constrain(variable.between(lower, upper));
    return variable;
  });
  const linear = (factors) => sum(x, (variable, j) => variable.times(factors[j]));
  for (const row of program.rows) model.constrain(compare(linear(row.coefficients), row));
  let objective = linear(program.costs);

  if (program.indicator) {
    const z = [0, 1].map((k) => (choose ? choose(2) : model.variable(`z${k}`, { type: "binary" })));
    objective = objective.plus(sum(z, (value, k) => sum([value]).times(program.switchCosts[k])));
    for (const { comparison, switch: k, value, own } of program.indicator) {
      const relation = compare(linear(comparison.coefficients).plus(sum([z[k]]).times(own)), comparison);
      if (!choose) model.constrain(value ? relation.when(z[k]) : relation.unless(z[k]));
      else if (z[k] === value) model.constrain(relation);
    }
  }
  for (const { type, members } of program.sos ?? []) {
    const variables = members.map((j) => x[j]);
    if (!choose) model.constrain((type === 1 ? sos1 : sos2)(variables));
    else for (const zero of variables.toSpliced(choose(members.length - type + 1), type)) model.constrain(zero.eq(0));
  }
  if (program.piecewise) {
    const { coefficients, constant, extend, weight, held } = program.piecewise;
    const points = breakpointsOf(program.piecewise);
    const argument = linear(coefficients).plus(constant);
    let value = piecewise(argument, points, { extend });
    if (choose && (weight !== 0 || held)) {
      const k = choose(points.length);
      const [[x0, y0], [x1, y1]] = [points[k], points[k + 1]?.[0] > points[k][0] ? points[k + 1] : points[k]];
      const [from, to] = [extend && k === 0 ? -Infinity : x0, extend && k === points.length - 2 ? Infinity : x1];
      model.constrain(argument.between(from, to));
      value = argument
        .minus(x0)
        .times(x1 > x0 ? (y1 - y0) / (x1 - x0) : 0)
        .plus(y0);
    }
    objective = objective.plus(value.times(weight));
    if (held) model.constrain(compare(value, held));
  }
  model[program.sense](objective);
  return model;
}

/** The best objective over all cases, or undefined if none is feasible. It is infinite if one is unbounded. */
export async function enumerate(program) {
  const objectives = [];
  const pending = [[]];
  for (const given of pending) {
    const picks = [];
    const model = build(program, (count) => {
      const isNew = picks.length >= given.length;
      for (let other = 1; isNew && other < count; other++) pending.push([...picks, other]);
      picks.push(isNew ? 0 : given[picks.length]);
      return picks.at(-1);
    });
    const result = await solve(model);
    if (result.status === "optimal") objectives.push(result.objective);
    else if (result.status === "unbounded") objectives.push(program.sense === "minimize" ? -Infinity : Infinity);
    else if (result.status !== "infeasible") throw new Error(`a case is ${result.status}`);
  }
  return objectives.length > 0 ? (program.sense === "minimize" ? Math.min : Math.max)(...objectives) : undefined;
}

import fc from "fast-check";
import { sum, type Variable } from "../../model/algebra/expression.js";
import { Model } from "../../model/model.js";
import { dot, total } from "../../numeric/vectors.js";
import type { KnownProgram } from "./programs.js";

/*
 * Ordinary models that step through time. Their coefficients are near 1, but compound along the chain, so that values
 * and duals may grow or die away over many orders of magnitude. A recursion over the steps gives each answer.
 */

/** The size of the generated models. */
export interface LengthConstraints {
  /** The most steps that a model has; a grid or a network has about this many nodes in all. Default 100. */
  readonly maxLength?: number;
}

/** next state = dynamics × state + gain × input */
interface System {
  readonly dynamics: number[][];
  readonly gain: number[];
  readonly start: number[];
}

/** What to do with a system: buy its input, reach a target that is too far, or bring it to rest. */
type Task = "trade" | "overreach" | "regulate";

const DEFAULT_LENGTH = 100;
const PERIOD = 24;

const whole = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });
const lengths = ({ maxLength = DEFAULT_LENGTH }: LengthConstraints): fc.Arbitrary<number> =>
  whole(2, Math.max(2, maxLength));
const tasks = fc.constantFrom<Task>("trade", "trade", "overreach", "regulate", "regulate");

/** A number for every step, which repeats with a period. */
function series(value: fc.Arbitrary<number>): fc.Arbitrary<(step: number) => number> {
  return fc.array(value, { minLength: PERIOD / 2, maxLength: PERIOD }).map((cycle) => (t) => cycle[t % cycle.length]);
}

const prices = series(whole(100, 3000).map((cents) => cents / 100));
const demands = series(fc.oneof(fc.constant(0), whole(1, 50)));

/** Any of the five kinds below. */
export function longPrograms(constraints: LengthConstraints = {}): fc.Arbitrary<KnownProgram> {
  const kinds = [controlPrograms, storagePrograms, compoundingPrograms, diffusionPrograms, gainFlowPrograms];
  return fc.oneof(...kinds.map((kind) => kind(constraints)));
}

/** LPs and QPs that steer a spring, or heat a room and its wall. Some are infeasible. */
export function controlPrograms(constraints: LengthConstraints = {}): fc.Arbitrary<KnownProgram> {
  const springs = fc
    .tuple(fc.constantFrom(0.01, 0.05, 0.1), whole(0, 20), fc.constantFrom(0, 0.1, 1))
    .map(([dt, stiffness, damping]) => {
      const [pull, keep] = [(-dt * stiffness) / 10, 1 - dt * damping];
      // The position moves by the new velocity, which keeps an undamped spring from gaining energy.
      const dynamics = [
        [1 + dt * pull, dt * keep],
        [pull, keep],
      ];
      return { dynamics, gain: [dt * dt, dt] };
    });
  const rooms = fc.tuple(whole(1, 30), whole(1, 10)).map(([air, wall]) => {
    const dynamics = [
      [1 - air / 100, air / 100],
      [wall / 200, 1 - wall / 150],
    ];
    return { dynamics, gain: [0.05, 0] };
  });
  return fc
    .tuple(fc.oneof(springs, rooms), whole(1, 20), whole(-5, 15), lengths(constraints), tasks, prices)
    .map(([system, first, second, steps, task, price]) =>
      steer({ ...system, start: [first, second] }, steps, task, price),
    );
}

/** LPs and QPs that heat one corner of a grid, whose edges are held at zero. Some are infeasible. */
export function diffusionPrograms(constraints: LengthConstraints = {}): fc.Arbitrary<KnownProgram> {
  return fc
    .tuple(whole(1, 3), whole(2, 5), fc.constantFrom(0.01, 0.1, 0.2), lengths(constraints), tasks, prices)
    .map(([height, width, rate, nodes, task, price]) => {
      const cells = Array.from({ length: height * width }, (_, k) => [Math.floor(k / width), k % width]);
      const dynamics = cells.map(([i, j]) =>
        cells.map(([k, l]) => [1 - 4 * rate, rate][Math.abs(i - k) + Math.abs(j - l)] ?? 0),
      );
      const [gain, start] = [cells.map((_, k) => (k === 0 ? rate : 0)), cells.map((_, k) => price(k))];
      return steer({ dynamics, gain, start }, Math.ceil(nodes / cells.length), task, price);
    });
}

/** LPs that buy ahead of demand, into a store that loses a share in each step. */
export function storagePrograms(constraints: LengthConstraints = {}): fc.Arbitrary<KnownProgram> {
  const shares = fc.constantFrom(0.1, 0.5, 0.9, 0.99, 0.999);
  return fc
    .tuple(lengths(constraints), shares, fc.constantFrom(0.8, 0.95, 1), prices, demands)
    .map(([steps, kept, efficiency, price, demand]) => {
      const model = new Model();
      const [buy, level] = ["buy", "level"].map((name) => model.variables(name, [steps], { lower: 0 }));
      let [cheapest, cost] = [Infinity, 0];
      for (let t = 0; t < steps; t++) {
        const carried = t === 0 ? 0 : level.at(t - 1).times(kept);
        model.constrain(buy.at(t).times(efficiency).plus(carried).minus(level.at(t)).eq(demand(t)));
        cheapest = Math.min(cheapest / kept, price(t) / efficiency);
        cost += cheapest * demand(t);
      }
      model.minimize(buy.sum((amount, t) => amount.times(price(t))));
      return optimal(model, cost);
    });
}

/** LPs that hold cash and bonds: for the least fund that meets every payment, or the most that deposits grow to. */
export function compoundingPrograms(constraints: LengthConstraints = {}): fc.Arbitrary<KnownProgram> {
  return fc
    .tuple(lengths(constraints), fc.constantFrom(1.0005, 1.002, 1.01), whole(2, 12), demands, fc.boolean())
    .map(([steps, interest, term, amount, isSaving]) => {
      const model = new Model();
      const [cash, bond] = ["cash", "bond"].map((name) => model.variables(name, [steps + 1], { lower: 0 }));
      const payout = interest ** term * 1.001;
      for (let t = 1; t <= steps; t++) {
        const due = sum([cash.at(t - 1).times(interest), t > term ? bond.at(t - term).times(payout) : 0]);
        const paid = due.minus(cash.at(t)).minus(bond.at(t));
        model.constrain(paid.eq(isSaving ? -amount(t) : amount(t)));
      }
      const growth = (span: number): number => payout ** Math.floor(span / term) * interest ** (span % term);
      const overSteps = (worth: (t: number) => number): number =>
        total(Array.from({ length: steps }, (_, k) => amount(k + 1) * worth(k + 1)));
      if (isSaving) {
        cash.at(0).upper = 0;
        model.maximize(cash.at(steps));
      } else model.minimize(cash.at(0));
      const worth = (t: number): number => (isSaving ? growth(steps - t) : 1 / (interest * growth(t - 1)));
      return optimal(model, overSteps(worth));
    });
}

/** LPs that send goods through layers of a network, whose arcs deliver more or less than they take. */
export function gainFlowPrograms(constraints: LengthConstraints = {}): fc.Arbitrary<KnownProgram> {
  const gains = series(whole(85, 102).map((percent) => percent / 100));
  return fc.tuple(lengths(constraints), whole(1, 4), gains, prices).map(([nodes, width, gain, toll]) => {
    // A single path has no way round its losses, which must leave the amount sent within reason.
    const layers = Math.min(Math.ceil(nodes / width), width === 1 ? DEFAULT_LENGTH : Infinity);
    const model = new Model();
    const flow = model.variables("flow", [layers, width, width], { lower: 0 });
    const arc = (t: number, from: number, to: number): number => (t * width + from) * width + to;
    // In each layer one arc from every node is nearly free of loss, for the same reason.
    const delivered = (t: number, from: number, to: number): number =>
      width > 1 && to === (from + t) % width ? 0.99 : gain(arc(t, from, to));
    let costs = new Array<number>(width).fill(0);
    for (let t = 0; t < layers; t++) {
      for (let to = 0; to < width; to++) {
        const arriving = sum(width, (from) => flow.at(t, from, to).times(delivered(t, from, to)));
        model.constrain(arriving.eq(t + 1 < layers ? sum(width, (next) => flow.at(t + 1, to, next)) : to + 1));
      }
      const before = costs;
      costs = before.map((_, to) =>
        Math.min(...before.map((cost, from) => (cost + toll(arc(t, from, to))) / delivered(t, from, to))),
      );
    }
    model.minimize(sum([...flow], (amount, k) => amount.times(toll(k))));
    return optimal(model, total(costs.map((cost, to) => cost * (to + 1))));
  });
}

function steer(system: System, steps: number, task: Task, price: (step: number) => number): KnownProgram {
  const { dynamics, gain, start } = system;
  const model = new Model();
  const input = model.variables("input", [steps], task === "regulate" ? {} : { lower: -1, upper: 1 });
  const states: Variable[][] = [start.map((value, k) => model.variable(`start${k}`, { lower: value, upper: value }))];
  for (let t = 0; t < steps; t++) {
    const next = [...model.variables(`state${t + 1}`, [start.length])];
    next.forEach((value, k) => {
      const drift = sum(dynamics[k], (share, l) => states[t][l].times(share));
      model.constrain(value.eq(drift.plus(input.at(t).times(gain[k]))));
    });
    states.push(next);
  }
  if (task === "regulate") {
    model.minimize(sum([...states.slice(1).flat(), ...input], (value) => value.square()));
    return optimal(model, leastEffort(system, steps));
  }
  if (task === "trade") {
    const [charge, reward] = [(t: number): number => (price(t) - 15) / 10, (t: number): number => -price(t + 1) / 10];
    model.minimize(input.sum((amount, t) => amount.times(charge(t)).plus(states[t + 1][0].times(reward(t)))));
    return optimal(model, leastLinearCost(system, steps, charge, reward));
  }
  const atEnd = (t: number): number => (t === steps - 1 ? -1 : 0);
  const furthest = -leastLinearCost(system, steps, () => 0, atEnd);
  model.constrain(states[steps][0].ge(furthest + (1 + Math.abs(furthest)) / 10));
  model.minimize(sum(input));
  return { model, status: "infeasible" };
}

/** The adjoint recursion, for inputs within ±1 and a cost on each input and on the first entry of the state after it. */
function leastLinearCost(
  { dynamics, gain, start }: System,
  steps: number,
  inputCost: (step: number) => number,
  stateCost: (step: number) => number,
): number {
  const transposed = transposeOf(dynamics);
  let [adjoint, cost] = [start.map(() => 0), 0];
  for (let t = steps - 1; t >= 0; t--) {
    adjoint[0] += stateCost(t);
    cost -= Math.abs(inputCost(t) + dot(gain, adjoint));
    adjoint = times(transposed, adjoint);
  }
  return cost + dot(adjoint, start);
}

/** The Riccati recursion, for the sum of the squares of all inputs and of all states after the first. */
function leastEffort({ dynamics, gain, start }: System, steps: number): number {
  const columns = transposeOf(dynamics);
  let toGo = columns.map((column) => column.map(() => 0));
  for (let t = 0; t < steps; t++) {
    const weights = toGo.map((row, k) => row.with(k, row[k] + 1));
    const pushed = times(weights, gain);
    const [coupling, stiffness] = [times(columns, pushed), 1 + dot(gain, pushed)];
    const full = columns.map((column) => times(columns, times(weights, column)));
    // Round-off that is not symmetric would grow from step to step.
    toGo = full.map((row, k) =>
      row.map((entry, l) => (entry + full[l][k]) / 2 - (coupling[k] * coupling[l]) / stiffness),
    );
  }
  return dot(start, times(toGo, start));
}

function times(matrix: number[][], vector: number[]): number[] {
  return matrix.map((row) => dot(row, vector));
}

function transposeOf(matrix: number[][]): number[][] {
  return matrix.map((_, k) => matrix.map((row) => row[k]));
}

function optimal(model: Model, objective: number): KnownProgram {
  return { model, status: "optimal", objective };
}

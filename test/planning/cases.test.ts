import { expect, test } from "vitest";
import * as hullfit from "../../src/index.js";
import { plotFront } from "../../src/io/index.js";
import { collect } from "./small-models.js";

const { dot, findRepair, Model, norm, paretoFront, piecewise, solutions, solve, solveFixed, solveInOrder, sos1 } =
  hullfit;

function pair(type = "integer") {
  const model = new Model();
  const [x, y] = model.variables("x", [2], { type, lower: 0, upper: 4 });
  const room = model.constrain(x.plus(y).le(4), { name: "room" });
  model.maximize(dot([2, 1], [x, y]));
  return { model, x, y, room, goals: [{ maximize: x }, { maximize: y }] };
}

const close = (values, digits = 4) => values.map((value) => expect.closeTo(value, digits));

test("a result of solveInOrder is read with the handles of the model", async () => {
  const { model, x, y, room } = pair("continuous");
  const result = await solveInOrder(model, [{ maximize: x, absoluteTolerance: 1 }, { maximize: y.times(3) }]);
  expect([result.objective, result.value(x), result.dual(room), result.slack(room)]).toEqual(close([3, 3, 3, 0]));
  expect(JSON.parse(JSON.stringify(result))).toMatchObject({ optima: [4, 3], values: { "x[0]": 3, "x[1]": 1 } });
  expect(hullfit.fromPlainResult(model, hullfit.toPlainResult(model, result)).dual(room)).toBeCloseTo(3, 9);
  expect(() => result.value(model.variable("late"))).toThrow("late was added after this solve");
  const wide = model.constrain(x.plus(y).ge(5));
  const infeasible = await solveInOrder(model, [{ maximize: x }]);
  expect(Math.abs(infeasible.farkas(wide))).toBe(1);
  expect(() => infeasible.value(x)).toThrow('its status is "infeasible"');
});

test("a plan serves as a start, and for solveFixed", async () => {
  const { model } = pair();
  const [, second] = await collect(solutions(model));
  expect((await solveFixed(model, second)).objective).toBe(7);
  expect((await solve(model, { start: second })).objective).toBe(8);
});

test("a stopped list says so, and keeps what it had", async () => {
  const { model, goals } = pair();
  const abortAfter = (solves) => {
    const controller = new AbortController();
    return {
      signal: controller.signal,
      log: (line) => line.endsWith("search 1, as given") && solves-- === 0 && controller.abort(),
    };
  };
  const front = await paretoFront(model, goals, abortAfter(3));
  expect([front.status, front.complete, front.points[0].objectives]).toEqual(["limit", false, [4, 0]]);
  expect(await plotFront(front)).toContain("incomplete");
  const list = solutions(model, abortAfter(2));
  expect([(await collect(list)).length, list.status]).toEqual([2, "limit"]);
  const result = await solveInOrder(model, goals, abortAfter(1));
  expect([result.status, result.optima, result.best.value(goals[0].maximize)]).toEqual(["limit", [4], 4]);
  expect(await findRepair(model, { timeLimit: 0 })).toEqual({ status: "limit", total: Infinity, violations: [] });
});

test("integers without bounds are listed, and an unbounded goal is reported", async () => {
  const model = new Model();
  const x = model.variable("x", { type: "integer" });
  model.minimize(hullfit.abs(x.minus(0.3)));
  const found = [];
  for await (const plan of solutions(model)) if (found.push(plan.value(x) + 0) === 5) break;
  expect(found).toEqual([0, 1, -1, 2, -2]);
  expect(await paretoFront(model, [{ maximize: x }, { minimize: x }])).toMatchObject({
    status: "unbounded",
    complete: false,
  });
  model.maximize(x);
  await expect(collect(solutions(model))).rejects.toThrow("unbounded");
});

test("every driver keeps lazy constraints", async () => {
  const { model, x, goals } = pair();
  const options = { lazy: (value) => (value(x) > 2.5 ? [x.le(2)] : []) };
  expect((await solveInOrder(model, goals, options)).optima).toEqual([2, 2]);
  expect((await paretoFront(model, goals, options)).points.map(({ objective }) => objective)).toEqual([2, 1, 0]);
  expect(await collect(solutions(model, options))).toHaveLength(12);
  model.constrain(x.ge(3));
  expect((await findRepair(model, options)).total).toBeCloseTo(1, 9);
});

test("a quadratic constraint or goal gives a sample of the curve", async () => {
  const { model, x, y, room, goals } = pair("continuous");
  const risk = await paretoFront(model, [{ maximize: x.plus(y) }, { minimize: x.square().plus(y.square()) }], {
    points: 5,
  });
  expect(risk.points.map(({ objectives }) => objectives)).toEqual(
    [4, 3, 2, 1, 0].map((s) => close([s, (s * s) / 2], 2)),
  );
  model.remove(room);
  const disc = model.constrain(x.square().plus(y.square()).le(9));
  const front = await paretoFront(model, goals);
  expect([front.status, front.kind, front.complete, front.points.length]).toEqual(["optimal", "sample", false, 20]);
  for (const { value } of front.points) expect(value(norm([x, y]))).toBeCloseTo(3, 4);
  x.lower = 4;
  expect((await findRepair(model)).violations).toEqual([
    { constraint: disc, side: "upper", amount: expect.closeTo(7, 4) },
  ]);
});

test("a later goal's piecewise function keeps its domain throughout", async () => {
  const { model, x } = pair("continuous");
  const price = piecewise(x, [
    [0, 0],
    [1, 1],
    [3, 9],
  ]);
  expect((await solveInOrder(model, [{ maximize: x }, { minimize: price }])).optima).toEqual(close([3, 9]));
  const front = await paretoFront(model, [{ maximize: x }, { minimize: price }]);
  expect([front.kind, front.points.map(({ objective }) => objective)]).toEqual(["corners", close([3, 1, 0])]);
});

test("soften keeps a family's keys, adds its variables once, and refuses a set whole", async () => {
  const { model, x, y, room } = pair("continuous");
  const need = model.constraints("need", [["a", "b"]], (key) => (key === "a" ? x.eq(3) : y.ge(3)));
  const missed = model.soften(need);
  expect(String(need.at("a"))).toBe("need[a]: x[0] + shortfall(need[a]) - excess(need[a]) = 3");
  expect(String(model.soften(need.at("b")))).toBe("shortfall(need[b])");
  model.minimize(dot([1, 2], missed));
  expect(missed.map((await solve(model)).value).values()).toEqual(close([2, 0]));
  expect((await solve(await hullfit.readModel(await hullfit.writeModel(model, "lp")))).objective).toBeCloseTo(2, 9);
  expect(() => model.soften([room, model.constrain(sos1([x, y]), { name: "one" })])).toThrow("one cannot be softened");
  expect(model.listVariables()).toHaveLength(5);
});

test("a repair is empty for a feasible model, and impossible if the rest conflicts", async () => {
  const { model, x, y, room } = pair();
  expect(await findRepair(model)).toMatchObject({ status: "optimal", total: 0, violations: [] });
  model.constrain(x.ge(5));
  expect((await findRepair(model, { constraints: [room] })).status).toBe("infeasible");
  await expect(findRepair(model, { weight: () => 0 })).rejects.toThrow("the weight of room");
  await expect(findRepair(model, { constraints: [y] })).rejects.toThrow("Expected a constraint");
});

test("bad goals are refused before any solve", async () => {
  const { model, x, goals } = pair("continuous");
  await expect(solveInOrder(model, [])).rejects.toThrow("the goals must be a list");
  await expect(solveInOrder(model, [{ maximize: x, minimize: x }])).rejects.toThrow("goals[0] must have either");
  await expect(solveInOrder(model, [{ maximize: x, tolerance: -1 }])).rejects.toThrow("goals[0].tolerance");
  await expect(solveInOrder(model, [{ maximize: pair().x }])).rejects.toThrow("another model");
  await expect(paretoFront(model, [...goals, goals[0]])).rejects.toThrow("two goals");
  await expect(paretoFront(model, [goals[0], { maximize: x.square() }])).rejects.toThrow("not concave");
  expect(() => solutions(model, { differIn: [x] })).toThrow("x[0] is continuous");
});

test("a goal's name stays text in the plot", async () => {
  const { model, x, y } = pair();
  const svg = await plotFront(await paretoFront(model, [{ maximize: x, name: "<b>&" }, { maximize: y }]));
  expect(svg).not.toContain("<b>");
  expect(svg.match(/<circle/g)).toHaveLength(5);
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { abs, compile, expr, Model, ModelError, relation, sum } from "../../src/model/index.js";

function setUp() {
  const model = new Model();
  const [x, y, z] = ["x", "y", "z"].map((name) => model.variable(name));
  return { model, x, y, z };
}

/** Calls a tag as JavaScript would. A piece is text, or `{ value }`. */
function call(tag, pieces) {
  const [strings, values] = [[""], []];
  for (const piece of pieces) {
    if (typeof piece === "string") strings[strings.length - 1] += piece;
    else {
      values.push(piece.value);
      strings.push("");
    }
  }
  return tag(Object.freeze(Object.assign(strings, { raw: [...strings] })), ...values);
}

/*
 * A random formula is a function of the variables. It gives its text, with only the brackets that precedence needs, and
 * the same formula by methods. Its numbers are dyadic, so that the order of the arithmetic changes no bit.
 */
const [SUM, PRODUCT, SIGNED, POWER, ATOM] = [1, 2, 3, 4, 5];
const within = ({ level, pieces }, least) => (level < least ? ["(", ...pieces, ")"] : pieces);
const gap = fc.constantFrom("", " ", "\n  ");
const numberOf = (...numbers) =>
  fc.tuple(fc.constantFrom(...numbers), fc.boolean()).map(([number, isWritten]) => () => ({
    level: ATOM,
    pieces: [isWritten && number >= 0 ? String(number) : { value: number }],
    built: sum([number]),
    number,
  }));
const number = numberOf(0, 1, 2, 3, 0.5, 12.25, -1, -4);
const variable = fc.nat(2).map((j) => (x) => ({ level: ATOM, pieces: [{ value: x[j] }], built: x[j] }));
const binary = (lefts, sign, level, rights, build) =>
  fc.tuple(lefts, gap, rights).map(([left, space, right]) => (x) => {
    const [a, b] = [left(x), right(x)];
    return {
      level,
      pieces: [...within(a, level), space + sign + space, ...within(b, level + 1)],
      built: build(a.built, b.built, b),
    };
  });
const unary = (operands, level, write, build) =>
  operands.map((operand) => (x) => ({ level, pieces: write(operand(x)), built: build(operand(x).built) }));
const combinations = (same, lower) => [
  binary(same, "+", SUM, fc.oneof(same, lower), (a, b) => a.plus(b)),
  binary(fc.oneof(same, lower), "-", SUM, same, (a, b) => a.minus(b)),
  binary(same, "*", PRODUCT, number, (a, b) => a.times(b)),
  binary(number, "*", PRODUCT, same, (a, b) => a.times(b)),
  binary(same, "/", PRODUCT, numberOf(2, 0.25, -4), (a, _, { number }) => a.dividedBy(number)),
  unary(
    same,
    SIGNED,
    (a) => ["-", ...within(a, SIGNED)],
    (a) => a.negated(),
  ),
  unary(
    same,
    PRODUCT,
    (a) => ["3 ", ...within(a, POWER)],
    (a) => a.times(3),
  ),
];
const { linear, convex } = fc.letrec((tie) => ({
  linear: fc.oneof({ maxDepth: 5 }, variable, ...combinations(tie("linear"), number)),
  convex: fc.oneof(
    { maxDepth: 3 },
    unary(
      tie("linear"),
      POWER,
      (a) => [...within(a, ATOM), "^2"],
      (a) => a.square(),
    ),
    unary(
      tie("convex"),
      PRODUCT,
      (a) => ["0.5", ...within(a, POWER)],
      (a) => a.times(0.5),
    ),
    binary(tie("convex"), "+", SUM, tie("convex"), (a, b) => a.plus(b)),
    binary(tie("convex"), "-", SUM, tie("linear"), (a, b) => a.minus(b)),
  ),
}));

it("a random template compiles to the same problem as its formula by methods", () => {
  const comparison = fc.constantFrom(["<=", "le"], [">=", "ge"], ["=", "eq"], ["==", "eq"]);
  const rows = fc.array(fc.tuple(linear, comparison, fc.oneof(linear, number)), { maxLength: 3 });
  fc.assert(
    fc.property(convex, rows, linear, (objective, rows, ranged) => {
      const [byTemplates, byMethods] = [true, false].map((usesTemplates) => {
        const model = new Model();
        const x = model.variables("x", [3]).values();
        for (const [left, [sign, method], right] of rows) {
          const [a, b] = [left(x), right(x)];
          model.constrain(usesTemplates ? call(relation, [...a.pieces, sign, ...b.pieces]) : a.built[method](b.built));
        }
        const { pieces, built } = ranged(x);
        model.constrain(usesTemplates ? call(relation, ["-1 <=", ...pieces, "<= 2.5"]) : built.between(-1, 2.5));
        model.minimize(usesTemplates ? call(expr, objective(x).pieces) : objective(x).built);
        // As text, −0 is 0.
        return JSON.stringify(compile(model), (_, value) => (typeof value === "number" ? String(value) : value));
      });
      expect(byTemplates).toBe(byMethods);
    }),
    { numRuns: 400 },
  );
});

it("no text crashes the parser: it gives a result, or a ModelError that points at a place", () => {
  const { x, y } = setUp();
  const signs = fc.constantFrom(..."+-*/^()²<>=. e012", "<=", ">=", "1e308", "**");
  const values = [x, y, x.square(), abs(y), 0, 2, -0.5, Infinity, NaN, "1", null, [x], x.le(1), 1n, Symbol("s")];
  const value = fc.constantFrom(...values).map((value) => ({ value }));
  const piece = fc.oneof(
    { arbitrary: signs, weight: 8 },
    { arbitrary: value, weight: 5 },
    fc.string({ unit: "binary" }),
  );
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.constantFrom(expr, relation), fc.array(piece, { maxLength: 7 }), (tag, pieces) => {
      try {
        outcomes.add(typeof call(tag, pieces).toString());
      } catch (error) {
        expect(error).toBeInstanceOf(ModelError);
        expect(error.message).toMatch(/\n.*\n *\^$/);
        outcomes.add("error");
      }
    }),
    { numRuns: 5000 },
  );
  expect(outcomes).toEqual(new Set(["string", "error"]));
});

it("takes brackets and sums of any depth", () => {
  const { x } = setUp();
  const n = 100_000;
  expect(`${call(expr, ["(-".repeat(n), { value: x }, ")".repeat(n)])}`).toBe("x");
  expect(`${call(expr, [{ value: x }, "+1".repeat(n)])}`).toBe("x + 100000");
  expect(() => call(expr, ["(".repeat(n), { value: x }])).toThrow(/never closed.{0,200}$/s);
});

describe("a template", () => {
  const { x, y, z } = setUp();

  it.each([
    [expr`(${x} - 3)^2 + 5 (${y} - 1)`, "(x - 3)² + 5 y - 5"],
    [expr`-${x}^2`, "-x²"],
    [expr`2^3^2 - 2^-1 * 4 + ${-3}^2`, "519"],
    [expr`${x} - ${y} - ${z}`, "x - y - z"],
    [expr`8 / 4 / 2 ${x}`, "x"],
    [expr`1/2 ${x}^2`, "0.5 x²"],
    [expr`(1 - ${0.25}) ${x} + ${2} ${3} ${y}`, "0.75 x + 6 y"],
    [expr`${x} * ${y} + ${z}**1 + ${z}^0`, "x·y + z + 1"],
    [expr`1_000 ${x} + .5e1${y} − 2·${z}²`, "-2 z² + 1000 x + 5 y"],
    [expr`2 ${abs(expr`${x} - 1`)} / ${sum([2, 2])}`.plus(y), "y + 0.5 abs(x - 1)"],
    [relation`-1 <= (${x} - ${y}) / 2 <= 1.5`, "-1 ≤ 0.5 x - 0.5 y ≤ 1.5"],
    [relation`3 >= ${x} >= ${-Infinity}`, "x ≤ 3"],
    [relation`5 <= ${x}`, "x ≥ 5"],
    [relation`5 = ${x}`, "x = 5"],
    [relation`${x} ≤ ${Infinity}`, "x free"],
    [relation`${1} <= 2`, "1 ≤ 2"],
  ])("%# gives %s", (made, text) => expect(`${made}`).toBe(text));

  it("reads fresh values each time that its place is reached", () => {
    expect([x, 2, y].map((value) => `${expr`3 ${value} + 1`}`)).toEqual(["3 x + 1", "7", "3 y + 1"]);
  });

  it.each([
    [() => expr`${x} + * 2`, "is missing here", "* 2"],
    [() => expr`${x} +`, "is missing here", ""],
    [() => expr``, "is missing here", ""],
    [() => expr`2 (${x} + 1`, "never closed", "(${x} + 1"],
    [() => expr`${x} + 1) * 2`, "never opened", ") * 2"],
    [() => expr`${x} ${y}`, "An operator is missing after x", "${y}"],
    [() => expr`${x} (${y} + 1)`, "An operator is missing after x", "(${y} + 1)"],
    [() => expr`1 000 ${x}`, "missing before this number", "000 ${x}"],
    [() => expr`0.${5} ${x}`, "cannot supply the digits", "0.${5} ${x}"],
    [() => expr`1,5 ${x}`, '"," is not an operator', ",5 ${x}"],
    [() => expr`${x} / 2 ${3}`, "the fraction or its divisor", "${3}"],
    [() => expr`2 x + 1`, '"x" is only text', "x + 1"],
    [() => expr`1 + ${"2 * 3"}`, 'This value is "2 * 3"', '${"2 * 3"}'],
    [() => expr`${x} + ${undefined} * ${y}`, "This value is undefined", "${undefined} * ${y}"],
    [() => expr`${[x, y]} + 1`, "add them up with sum", "${[x, y]} + 1"],
    [() => expr`${x} * ${y} * ${z}`, "neither linear nor quadratic", "* ${z}"],
    [() => expr`${x}^3`, "to the power 3", "^3"],
    [() => expr`2^${x}`, "An exponent must be a number", "^${x}"],
    [() => expr`1 / ${x}`, "A divisor must be a number", "/ ${x}"],
    [() => expr`${x} / (1 - 1)`, "other than 0", "/ (1 - 1)"],
    [() => expr`${x} + 1 / 0`, "This gives Infinity", "/ 0"],
    [() => expr`${x} + ${setUp().y}`, "different models", "+ ${y}"],
    [() => expr`${x} <= 1`, "write relation", "<= 1"],
    [() => expr`${x} + \unknown`, "is not an operator", "\\unknown"],
    [() => relation`${x} + 1`, "needs <=, >= or =", ""],
    [() => relation`${x} < 1`, "no strict inequalities; write <=", "< 1"],
    [() => relation`${x} != 1`, "not equal", "!= 1"],
    [() => relation`${x} =< 1`, "not an operator", "=< 1"],
    [() => relation`(${x} <= 1)`, "closed before the comparison", "(${x} <= 1)"],
    [() => relation`0 <= ${x} >= 1`, "only chains", ">= 1"],
    [() => relation`${x} = ${y} = 1`, "only chains", "= 1"],
    [() => relation`0 <= ${x} <= ${y}`, "ends of a range must be numbers", "<= ${x} <= ${y}"],
    [() => relation`2 <= ${x} <= 1`, "lower bound 2 above", "<= ${x} <= 1"],
    [() => call(relation, [{ value: x }, "\n    + 1\n    <= ?"]), "not an operator", "?"],
  ])("%# points at the mistake: %s", (mistake, cause, rest) => {
    expect(mistake).toThrow(ModelError);
    expect(mistake).toThrow(cause);
    try {
      mistake();
    } catch ({ message }) {
      const [line, caret] = message.split("\n").slice(-2);
      expect(line.slice(caret.indexOf("^"))).toBe(rest);
    }
  });

  it("cannot be called on text", () => {
    for (const given of [[`${x} + 1`], [], [["1", "2"]], [[1]]])
      expect(() => expr(...given)).toThrow("goes directly before");
  });
});

import { describe, expect, it } from "vitest";
import { solveDirect as solve } from "../../../src/rows/solve-direct.js";
import { readModel, readModelFile, writeModel, writeModelFile } from "../../../src/io/model-file/index.js";
import { abs, compile, Model, piecewise, sos2, sum } from "../../../src/model/index.js";
import { readByHighs } from "./highs-reader.js";

const lp = (rows, sections = "", objective = "x + y + w") =>
  `Maximize\n obj: ${objective}\nSubject To\n cap: x + y + w + z <= 20\n${rows}\nBounds\n x <= 4\n y <= 5\n 2 <= w <= 6\nBinaries\n z\n${sections}\nEnd\n`;
const gurobi = (text) => `\\ LP format - for model browsing. Use MPS format to capture full model detail.\n${text}`;
const COLUMNS = "    x  obj  1  cap  1\n    x  on  1\n    y  obj  1  cap  1\n    w  obj  1  cap  1\n";
const mps = (sections, bounds = "", columns = COLUMNS) =>
  `NAME\nOBJSENSE\n MAX\nROWS\n N  obj\n L  cap\n L  on\nCOLUMNS\n${columns}    z  cap  1\nRHS\n    rhs  cap  20  on  3\n` +
  `BOUNDS\n UP b  x  4\n UP b  y  5\n LO b  w  2\n BV b  z\n${bounds}${sections}\nENDATA\n`;
const lastRow = async (text) => String((await readModel(text)).listConstraints().at(-1));

describe("reading", () => {
  it.each([
    ["CPLEX", lp(" on: z = 1 -> x + 2 y <= 3"), "on: x + 2 y ≤ 3 if z = 1"],
    ["SCIP", lp(" on: z = 0 -> +1 x -2 y >= -3"), "on: x - 2 y ≥ -3 if z = 0"],
    ["no blanks", lp(" on:z=1->x=3"), "on: x = 3 if z = 1"],
    ["no label, over lines", lp(" z = 1\n ->\n - x >= -3"), "c1: -x ≥ -3 if z = 1"],
    ["a condition after a row on its line", lp(" x <= 9 z = 1 -> y <= 3"), "c2: y ≤ 3 if z = 1"],
    ["Gurobi", gurobi(lp("", "General Constraints\n on: z = 1 -> x + y <= 3")), "on: x + y ≤ 3 if z = 1"],
    ["an equation, and no condition", lp(" on: z = 1\n - x <= 3"), "c2: -x ≤ 3"],
    ["MPS", mps("INDICATORS\n IF on  z  0"), "on: x ≤ 3 if z = 0"],
  ])("an indicator: %s", async (_, text, row) => expect(await lastRow(text)).toBe(row));

  it.each([
    ["CPLEX", lp("", "SOS\n s: S2:: y:1 x:2 w:3")],
    ["weights out of order", lp("", "SOS\n r: S1:: z:1 x:2\n s: S2 :: w : 3e1 x : 2.5\n   y : -1")],
    ["Gurobi", gurobi(lp("", "SOS\n r: S1 :: z:1 x:2\n s: S2 :: y:1 x:2 w:3"))],
    ["Pyomo", lp("", "SOS\n\ns: S2::\n  y:1\n  x:2\n  w:3\n")],
    ["no blanks", lp("", "sos\ns:s2::y:1 x:2 w:3")],
    ["among the constraints", lp(" s: S2:: y:1 x:2 w:3\n c: 2 x >= 1")],
    ["CPLEX's MPS", mps("SOS\n S1 r\n    z  1\n    x  2\n S2 s\n    x  2\n    y  1\n    w  3")],
    ["lp_solve's MPS", mps("SOS\n S2 SOS  s  1\n    SOS  y  5\n    SOS  x  9\n    SOS  w  12")],
    ["a priority", mps("SOS\n S2 SOS  s  1\n    y  5\n    x  9\n    w  12")],
    ["no weights", mps("SOS\n S2 s\n    y\n    x\n    w")],
    ["SETS", mps("SETS\n S2 s\n    s  y  1\n    s  x  2\n    s  w  3")],
    [
      "markers",
      mps(
        "",
        "",
        " S2 s  'MARKER'  'SOSORG'\n    y  cap  1\n    x  cap  1\n    w  cap  1\n    e  'MARKER'  'SOSEND'\n",
      ),
    ],
  ])("a set: %s", async (_, text) => expect(await lastRow(text)).toBe("s: sos2(y, x, w)"));

  it.each([
    ["LP", lp("", "Semi-Continuous\n w"), 6, "continuous"],
    ["LP, whole", lp("", "Generals\n w\nsemis\n w"), 6, "integer"],
    ["SC", mps("", " SC b  w  6\n"), 6, "continuous"],
    ["SI", mps("", " SI b  w  6\n"), 6, "integer"],
    ["SC without a value", mps("", " SC b  w\n"), Infinity, "continuous"],
    ["SC at 1e30", mps("", " SC b  w  1e30\n"), Infinity, "continuous"],
  ])("a semi-continuous variable: %s", async (_, text, upper, type) => {
    const w = (await readModel(text)).variableNamed("w");
    expect([w.semicontinuous, w.lower, w.upper, w.type]).toEqual([true, 2, upper, type]);
  });

  // The function rises to 3 at x = 1 and falls from there, also beyond its last breakpoint.
  it.each([
    ["CPLEX", lp("", "Pwl\n f: y = x 3 (1, 3) (2,2) -1", "y + 0.5 x"), 3.5],
    ["CPLEX, beyond the breakpoints", lp("", "PWL\n y = x 3 (1, 3) -1", "y + 2 x"), 8],
    ["Gurobi", gurobi(lp("", "General Constraints\n f: y = PWL ( x ) : (0, 0) \n  (1, 3) (2, 2)", "y + 2 x")), 8],
    ["PWLObj", gurobi(lp("", "PWLObj\n x: (0, 0) (1, 3) (2, 2)", "y + __pwl(x)")), 8],
    ["PWLOBJ", mps("PWLOBJ\n    x  0  0\n    x  1  3\n    x  2  2", " UP b  w  6\n"), 14],
    ["GENCONS", mps("GENCONS\n PWL f\n    x  y\n    0  0\n    1  3\n    2  1", " UP b  w  6\n"), 10],
  ])("a piecewise-linear function: %s", async (_, text, objective) => {
    expect((await solve(await readModel(text))).objective).toBeCloseTo(objective, 9);
  });

  it.each([
    [lp(" on: x = 1 -> y <= 3"), /line 5: expected "x" to be binary/],
    ["max: 3x + 2y;\nc1: x + y <= 4;\nsec y;", /line 2: .* lp_solve's own format, .* -wfmps/],
    [lp(" on: z = 2 -> y <= 3"), /line 5: expected 0 or 1/],
    [lp(" on: z >= 1 -> y <= 3"), /line 5: expected a condition such as z = 1/],
    [lp(" on: z = 1 <-> y <= 3"), /line 5: indicator constraints with "<->" are not supported/],
    [lp("", "SOS\n s: S3:: x:1 y:2"), /line 13: special ordered sets of type 3/],
    [lp("", "SOS\n s: S1:: x:1 x:2"), /line 13: sos1 has the variable x twice/],
    [lp("", "SOS\n s: S1:: x y"), /line 13: expected a set .* with a weight/],
    [lp("", "General Constraints\n g: y = MAX ( x , w )"), /line 13: general constraints other than/],
    [lp("", "PWLObj\n x: (1, 0) (0, 3)"), /line 13: .* in order of x/],
    [mps("INDICATORS\n IF on  z  1\n IF on  z  0"), /line 23: expected one condition/],
    [mps("INDICATORS\n IF obj  z  1"), /line 22: expected a row of the type/],
    [mps("SOS\n    x  1"), /line 22: expected S1 or S2/],
    [mps("SOS\n S1 s\n    v  1"), /line 23: expected a name from COLUMNS/],
    [mps("GENCONS\n MAX g\n    y\n    x"), /line 22: general constraints other than PWL/],
  ])("refuses mistake %#, with its line", (text, message) => expect(readModel(text)).rejects.toThrow(message));

  it.each([
    [lp("", "Semi-Continuous\n x"), /"x" is semi-continuous with the lower bound 0/],
    [lp("", "SOS\n s: S2:: x:1 y:1 w:2"), /"s" has members of equal weight/],
    [lp("", "SOS\n s: S1:: x:1 yy:2"), /"yy" is in neither/],
    [lp("", "PWLObj\n x: (0, 0) (1, 3)"), /"x" has a piecewise-linear cost, which replaces/],
  ])("warns %#", async (text, warning) =>
    expect((await readModelFile(text)).warnings).toEqual([expect.stringMatching(warning)]),
  );
});

describe.each(["lp", "mps"])("writing %s", (format) => {
  function withLogic() {
    const model = new Model();
    const x = ["a", "S1", "c"].map((name) => model.variable(name, { lower: 0, upper: 9 }));
    const w = model.variable("w", { lower: 3, upper: 7, semicontinuous: true });
    const z = model.variable("z", { type: "binary" });
    model.constrain(x[0].plus(w).le(2).when(z), { name: "on" });
    model.constrain(sos2(x), { name: "s" });
    model.minimize(
      sum([...x, w])
        .negated()
        .minus(x[0])
        .minus(z.times(20))
        .plus(5),
    );
    return model;
  }

  it("keeps indicators, sets and semi-continuous variables as they are", async () => {
    const { text, warnings } = await writeModelFile(withLogic(), format);
    expect(String(await readModel(text))).toBe(String(withLogic()));
    expect(warnings).toEqual([expect.stringMatching(/indicator constraints and special .* the option plain/)]);
  });

  it("writes a plain file that another reader solves alike", async () => {
    const { text, warnings } = await writeModelFile(withLogic(), format, { plain: true });
    expect([warnings, (await solve(withLogic())).objective]).toEqual([[], -33]);
    expect(text).not.toMatch(/SOS|->|INDICATORS|Semi| SC /);
    expect((await solve(await readByHighs(text, format))).objective).toBeCloseTo(-33, 9);
  });

  it("keeps the bounds that an M over abs and piecewise needs", async () => {
    const model = new Model();
    const x = model.variable("x", { lower: -8, upper: 5 });
    const z = model.variable("z", { type: "binary" });
    model.constrain(
      abs(x)
        .plus(
          piecewise(
            x,
            [
              [0, 0],
              [1, 2],
              [2, 2],
            ],
            { extend: true },
          ),
        )
        .le(3)
        .when(z),
    );
    model.maximize(x.plus(z.times(10)));
    for (const form of [model, await readModel(await writeModel(model, format))])
      expect((await solve(form)).objective).toBeCloseTo(11, 9);
  });

  it("states a constant as a fixed variable, and reads that back as a constant", async () => {
    const model = new Model();
    model.minimize(model.variable("x", { lower: 1 }).plus(7));
    const text = await writeModel(model, format);
    expect(text).toMatch(
      format === "lp"
        ? /\+ 7 objective_constant\nSubject To\n no_constraints: 0 x >= 0\n/
        : /FX BOUND +objective_constant +1/,
    );
    const file = await readModelFile(text);
    expect([compile(file.model), file.warnings]).toEqual([compile(model), []]);
  });

  it("leaves a user's own variable of that name alone", async () => {
    const model = new Model();
    model.minimize(model.variable("objective_constant", { lower: 1, upper: 1 }));
    expect((await readModel(await writeModel(model, format))).listVariables()).toHaveLength(1);
  });

  it("tells a program what other solvers may read differently", async () => {
    const model = new Model();
    model.maximize(model.variable("a b", { upper: 2.5, type: "integer" }));
    expect((await writeModelFile(model, format)).warnings).toEqual([
      expect.stringContaining('"a b" is written as "a_b"'),
      ...(format === "mps" ? [expect.stringContaining("cbc and clp skip")] : []),
      expect.stringContaining("fractional bound"),
    ]);
  });
});

import { describe, it } from "vitest";
import { expectModel, expectRefusal } from "../reading.js";

/** The objective is on line 2, and the rest starts on line 4. */
const lp = (objective, rest = "") => `Minimize\n ${objective}\nSubject To\n ${rest}\nEnd\n`;
const X = "x ≥ 0";
const XY = "x ≥ 0; y ≥ 0";

describe("the objective", () => {
  it.each([
    ["gain: 2x + 3 - x + 0.5", `x + 3.5 | ${X}`],
    ["0x1 + 2e1e + .5E-1y", "20 e + 0.05 y | x1 ≥ 0; e ≥ 0; y ≥ 0"],
    ["- - x + - 2 y", `x - 2 y | ${XY}`],
    ["obj:", "0"],
    ["3 info + nancy", "3 info + nancy | info ≥ 0; nancy ≥ 0"],
    [
      "x[0] - x[a b,-1] + f(a-b) + y[z[1]]",
      "x[0] - x[a b,-1] + f(a-b) + y[z[1]] | x[0] ≥ 0; x[a b,-1] ≥ 0; f(a-b) ≥ 0; y[z[1]] ≥ 0",
    ],
    ["gen", "gen | gen ≥ 0"],
    ["bin + 2 st", "bin + 2 st | bin ≥ 0; st ≥ 0"],
    ["x - [ -2 x ^2 - x*y - y * x - 4y^2 ]/2", `x² + x·y + 2 y² + x | ${XY}`],
    ["[x[1]^2 + x[1]*x[1]]/2", "x[1]² | x[1] ≥ 0"],
    ["x + [ x * y - y * x ] / 2", `x | ${XY}`],
  ])("%s", (objective, text) => expectModel(lp(objective), `minimize ${text}`));
});

describe("constraints", () => {
  it.each([
    ["x < 1\n x =< 2\n x > 3\n x => -4\n x<-5", "c0: x ≤ 1; c1: x ≤ 2; c2: x ≥ 3; c3: x ≥ -4; c4: x ≤ -5"],
    ["a: x + 2 + x <= 3", "a: 2 x ≤ 1"],
    ["a: -1 <= 2 + x <= 3\n b: 3 >= x >= -inf\n c: 2 <= x", "a: -3 ≤ x ≤ 1; b: x ≤ 3; c: x ≥ 2"],
    ["a: 0 >= -1\n x <= 1e30\n c: = 0", "a: 0 ≥ -1; c1: x free; c: 0 = 0"],
    ["1: x <= 1\n a-b: x <= 2\n end: x <= 3\n max : x <= 4", "1: x ≤ 1; a-b: x ≤ 2; end: x ≤ 3; max: x ≤ 4"],
    ["x <= 1\n c0: x <= 2", "c0_: x ≤ 1; c0: x ≤ 2"],
    ["a: 1e-13 x <= 1; b: x <= 2; why /* not */", "a: 1e-13 x ≤ 1; b: x ≤ 2"],
    ["\\*** limits\n a: x <= 1\n\\* more *\\", "a: x ≤ 1"],
    ["a: x <= 1\nbin\ngen\nsemi\nsos", "a: x ≤ 1"],
  ])("%j", (rows, text) => expectModel(lp("x", rows), `minimize x | ${text} | ${X}`));

  it("may share a line with everything else", () => {
    return expectModel(
      "MAXIMISE x + 1 st -x >= -2 x >= 1 bounds -1 <= x int x end",
      "maximize x + 1 | c0: -x ≥ -2; c1: x ≥ 1 | x ≥ -1, integer",
    );
  });
});

describe("bounds", () => {
  it.each([
    ["x FREE\n x <= 2", "x ≤ 2"],
    ["5 >= x >= -1", "-1 ≤ x ≤ 5"],
    ["2 = x", "x = 2"],
    ["-1e20 <= x <= +Infinity", "x free"],
    ["x >= 1\nBinary\n x", "x = 1, integer"],
    ["x free\nBinary\n x", "0 ≤ x ≤ 1, integer"],
  ])("%j", (bounds, text) => expectModel(lp("x", `Bounds\n ${bounds}`), `minimize x | ${text}`));
});

it.each([
  [/^line 5: "y" is in neither/, "Bounds\n y <= 1", `${X}; 0 ≤ y ≤ 1`],
  [/^line 5: "y" is in neither/, "General\n y", `${XY}, integer`],
  [/^line 6: "x" is given a second upper bound/, "Bounds\n x <= 1\n x <= 2", "0 ≤ x ≤ 2"],
  [/^line 5: "x" is binary, but keeps/, "Binary\n x\nBounds\n x <= 5", "0 ≤ x ≤ 5, integer"],
  [/^line 5: "a" names more than one/, "a: x <= 1\n a: x <= 2", `a: x ≤ 1; a: x ≤ 2 | ${X}`],
  [/^line 4: "x\/2" is read as the name/, "a: x/2 <= 1", `a: x/2 ≤ 1 | ${X}; x/2 ≥ 0`],
  [/^line 4: "User Cuts" are read as ordinary/, "User Cuts\n a: x <= 1", `a: x ≤ 1 | ${X}`],
  [/^line 4: "x <= 1" is left out/, "\\* off *\\ x <= 1", X],
  [/^line 4: .* a comment of several lines/, "\\* one\n two *\\", X],
  [/^line 4: "constant term = 7" is a comment/, "\\* constant term = 7 *\\", X],
  [/^line 5: "x" and all else after End/, "End\n x <= 1", X],
])("warns %s", (warning, rest, text) => expectModel(lp("x", rest), `minimize x | ${text}`, warning));

it.each([
  [/^line 1: expected Minimize or Maximize .* not "hello"/, "hello world"],
  [/^line 4: .* no End line/, "min\n x\nst\n x >= 1\n"],
  [/^line 2: expected \+, - or "Subject To", not "y"/, lp("x y")],
  [/^line 3: expected a number or a variable, not "Subject To"/, lp("x +")],
  [/^line 2: expected a number or a variable, not "−"/, lp("−x")],
  [/^line 2: expected a cost below/, lp("1e20 x")],
  [/^line 2: expected quadratic terms to stand in/, lp("x^2")],
  [/^line 2: expected "\/ 2" after/, lp("[ x^2 ] + y")],
  [/^line 2: expected "\^ 2" or "\*", not "3"/, lp("[ x^3 ] / 2")],
  [/^line 4: expected a number on the right-hand side, not "y"/, lp("x", "x <= y")],
  [/^line 4: expected only a number on the right/, lp("x", "x <= 1 - y\n - z <= 2")],
  [/^line 4: expected a number without a comma, not "1,5"/, lp("x", "x <= 1,5")],
  [/^line 4: expected a finite number/, lp("x", "1e999 x <= 1")],
  [/^line 4: expected coefficients with a finite sum/, lp("x", "1e308 x + 1e308 x <= 1")],
  [/^line 4: expected both comparisons/, lp("x", "1 <= x >= 0")],
  [/^line 4: the constraint "a" has its lower bound 2 above/, lp("x", "a: 2 <= x <= 1")],
  [/^line 5: expected a number, not "<="/, lp("x", "Bounds\n x <= <=")],
  [/^line 5: the variable "x" .* expected a lower bound too/, lp("x", "Bounds\n x <= -2")],
  [/^line 5: expected a variable, not "3"/, lp("x", "General\n x 3")],
  [/^line 4: the constraint .* is not convex/, lp("x", "x + [ x^2 ] >= 1")],
  [/^line 4: expected no "\/ 2"/, lp("x", "x + [ x^2 ] / 2 <= 1")],
  [/^line 1: multiple objectives are not/, "Minimize multi-objectives\n a: Priority=1\n x\nEnd"],
])("refuses with %s", (message, text) => expectRefusal(text, message));

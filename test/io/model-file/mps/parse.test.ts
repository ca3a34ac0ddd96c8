import { describe, it } from "vitest";
import { expectModel, expectRefusal } from "../reading.js";

/** With nothing else added, `head` starts on line 2, `rows` on 5, `columns` on 7 and `tail` on 9. */
function mps({ head = "", rows = "", columns = "", tail = "" }) {
  const parts = ["NAME", head, "ROWS\n N obj\n G c", rows, "COLUMNS\n x obj 1 c 1", columns, "RHS\n rhs c 1", tail];
  return `${parts.filter(Boolean).join("\n")}\nENDATA\n`;
}
const PLAIN = "x | c: x ≥ 1 | x ≥ 0";
const INTEGER = " m 'MARKER' 'INTORG'\n k c 0\n m 'MARKER' 'INTEND'";
const quadratic = (tail) => mps({ columns: " y c 0", tail });
const QUADRATIC = "minimize x² + x·y + 2 y² + x | c: x ≥ 1 | x ≥ 0; y ≥ 0";

describe("the sense", () => {
  it.each(["OBJSENSE MAXIMIZE", "OBJSENSE\n    MAX", "objsense\nmax"])("%j", (head) => {
    return expectModel(mps({ head }), `maximize ${PLAIN}`);
  });

  it("comes from PuLP's comment, unless a section gives it", async () => {
    await expectModel(`*SENSE:Maximize\n${mps({})}`, `maximize ${PLAIN}`, /^line 1: .* is obeyed/);
    await expectModel(`*SENSE:Maximize\n${mps({ head: "OBJSENSE MIN" })}`, `minimize ${PLAIN}`);
  });
});

it.each([
  ["G", "-3", "2 ≤ x ≤ 5"],
  ["L", "3", "-1 ≤ x ≤ 2"],
  ["E", "3", "2 ≤ x ≤ 5"],
  ["E", "-3", "-1 ≤ x ≤ 2"],
  ["L", "0", "x = 2"],
  ["E", "1e30", "x ≥ 2"],
])("a row of type %s with the range %s", (type, range, text) => {
  const file = mps({ rows: ` ${type} d`, columns: " x d 1", tail: ` rhs d 2\nRANGES\n d ${range}` });
  return expectModel(file, `minimize x | c: x ≥ 1; d: ${text} | x ≥ 0`);
});

it.each([
  ["LO b x -1\n UP b x 2D1", "-1 ≤ x ≤ 20"],
  ["UP b x 0", "x = 0"],
  ["UP b x -1\n LO b x -2", "-2 ≤ x ≤ -1"],
  ["FX b x -3", "x = -3"],
  ["FR b x 0", "x free"],
  ["MI x\n UP x 4", "x ≤ 4"],
  ["LO b x -Inf\n PL b x", "x free"],
  ["BV x 1", "0 ≤ x ≤ 1, integer"],
  ["LI b x 2", "x ≥ 2, integer"],
  ["LI b x -10E20\n UI b x 3", "x ≤ 3, integer"],
])("the bounds %j", (cards, text) =>
  expectModel(mps({ tail: `BOUNDS\n ${cards}` }), `minimize x | c: x ≥ 1 | ${text}`),
);

it.each([
  "QUADOBJ\n x x 2\n x y 1\n y y 4",
  "QSECTION obj\n x x 2\n y x 1 y 4",
  "QMATRIX\n x x 2\n x y 1\n y x 1\n y y 4",
])("the Hessian %j", (tail) => expectModel(quadratic(tail), QUADRATIC));

it.each([
  [{ columns: " name obj 2\nRHS c 3" }, "x + 2 name | c: x + 3 RHS ≥ 1 | x ≥ 0; name ≥ 0; RHS ≥ 0"],
  [{ rows: " L $d $ cost", columns: " $y $d 2 $why\n $ c 1" }, "x | c: x ≥ 1; $d: 2 $y ≤ 0 | x ≥ 0; $y ≥ 0"],
  [{ rows: "LAZYCONS\n L1 2", columns: " 3 2 4", tail: " 2 5" }, "x | c: x ≥ 1; 2: 4 3 ≤ 5 | x ≥ 0; 3 ≥ 0"],
  [{ columns: INTEGER, tail: "BOUNDS\n LO b k 0" }, `${PLAIN}; k ≥ 0, integer`],
  [{ tail: "RANGES\nBOUNDS\nSOS" }, PLAIN],
])("reads %j", (parts, text) => expectModel(mps(parts), `minimize ${text}`));

it.each([
  [/^line 5: "n" is a free row/, { rows: " N n", columns: " x n 7", tail: " rhs n 9" }, PLAIN],
  [/"obj" is a free row/, { head: "OBJNAME\n n", rows: " N n", columns: " x n 7" }, `7 ${PLAIN}`],
  [/^line 9: "obj" has a right-hand side/, { tail: " rhs obj 3" }, "x - 3 | c: x ≥ 1 | x ≥ 0"],
  [/^line 9: "alt" is left out/, { tail: " alt c 9\n c 8" }, PLAIN],
  [/^line 11: "two" is left out/, { tail: "BOUNDS\n PL one x\n UP two x 1" }, PLAIN],
  [/^line 10: "x" has a negative upper/, { tail: "BOUNDS\n UP b x -2" }, "x | c: x ≥ 1 | x ≤ -2"],
  [/^line 8: "k" is an integer without/, { columns: INTEGER }, `${PLAIN}; 0 ≤ k ≤ 1, integer`],
  [
    /^line 9: "x" is listed in two places/,
    { rows: " L d", columns: " y d 1\n x d 2" },
    "x | c: x ≥ 1; d: 2 x + y ≤ 0 | x ≥ 0; y ≥ 0",
  ],
  [/^line 2: "my model" belongs to no section/, { head: " my model" }, PLAIN],
  [/^line 10: "QUADOBJ" and all else after ENDATA/, { tail: "ENDATA\nQUADOBJ" }, PLAIN],
])("warns %s", (warning, parts, text) => expectModel(mps(parts), `minimize ${text}`, warning));

it("counts an entry of QUADOBJ once when both triangles are listed, as by Pyomo", () => {
  return expectModel(quadratic("QUADOBJ\n x x 2\n x y 1\n y x 1\n y y 4"), QUADRATIC, /^line 13: .* counts once/);
});

it.each([
  [/^line 8: .* no ENDATA line/, mps({}).replace("ENDATA\n", "")],
  [/^line 2: expected MAX or MIN, not "UP"/, mps({ head: "OBJSENSE UP" })],
  [/^line 2: .* not "OBJSENCE"; did you mean "OBJSENSE"/, mps({ head: "OBJSENCE MAX" })],
  [/^line 2: expected OBJNAME to name a row of type N, not "c"/, mps({ head: "OBJNAME c" })],
  [/^line 5: expected the row type N, L, G or E, not "X"/, mps({ rows: " X d" })],
  [/^line 5: expected the name of a new row, not "c"/, mps({ rows: " L c" })],
  [/^line 7: expected a number, not "0x10"/, mps({ columns: " y c 0x10" })],
  [/^line 7: expected a number next/, mps({ columns: " y c 1 obj" })],
  [/^line 7: expected a name from ROWS, not "d"/, mps({ columns: " y d 1" })],
  [/^line 7: expected one entry for "x" and "c"/, mps({ columns: " x c 2" })],
  [/^line 7: expected one cost for "x"/, mps({ columns: " x obj 2" })],
  [/^line 9: expected one value for "c" in RHS/, mps({ tail: " rhs c 2" })],
  [/^line 9: .* not "BOUND"; did you mean "BOUNDS"/, mps({ tail: "BOUND" })],
  [/^line 10: expected a name from COLUMNS, not "X"; did you mean "x"/, mps({ tail: "BOUNDS\n UP b X 1" })],
  [/^line 10: expected a number next/, mps({ tail: "BOUNDS\n UP b x" })],
  [/^line 10: expected a bound type/, mps({ tail: "BOUNDS\n XX b x 1" })],
  [/^line 11: the variable "x" has its lower bound 0 above/, mps({ tail: "BOUNDS\n LO b x 0\n UP b x -1" })],
  [/^line 11: expected the same entry .* not 1 and 0/, quadratic("QMATRIX\n x y 1")],
  [/^line 10: the constraint "c" is not convex/, mps({ tail: "QCMATRIX c\n x x 1" })],
  [/^line 9: conic constraints are not/, mps({ tail: "CSECTION k 0.0 QUAD\n x" })],
  [/^line 5: multiple objectives are not/, mps({ rows: " N two 2 1 0 0" })],
])("refuses with %s", (message, text) => expectRefusal(text, message));

it("reports a mistake in a fixed file, and not the first line that is not free", () => {
  const file = "NAME\nROWS\n N  MY COST\nCOLUMNS\n    X         MY COST   abc\nENDATA";
  return expectRefusal(file, /^line 5: expected a number, not "abc"/);
});

it("does not join a stray digit to a number that lies in the fixed columns", () => {
  const file = "NAME\nROWS\n N  COST\nCOLUMNS\n    X         COST      3 1\nENDATA";
  return expectRefusal(file, /^line 5: /);
});

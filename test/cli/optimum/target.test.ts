import { expect, test } from "vitest";
import { workspace } from "../command.js";

/** A workspace with the fit of some rows in fit.json. */
function fitted(header, rows, flags) {
  const space = workspace({ "data.csv": [header, ...rows].join("\n") });
  expect(space.run(`fit data.csv --out fit.json ${flags}`).code).toBe(0);
  return space;
}
const near = (value) => ({ from: expect.closeTo(value, 3), to: expect.closeTo(value, 3) });

test("a monotone curve is inverted, and says where it is level or does not reach", () => {
  const { run, json } = fitted("dose,y", ["0,0", "1,2", "2,5", "3,3", "4,4", "5,8"], "--terms increasing --loss ls");
  expect(run("optimum fit.json --target 1").stdout).toMatch(/^target {2}y = 1\nat {6}dose = 0\.(5|49999)\d*\n$/);
  expect(json("optimum fit.json --target 8")).toMatchObject({ code: 0, solutions: [near(5)], warnings: [] });
  expect(json("optimum fit.json --target 4")).toMatchObject({
    point: { dose: 2 },
    solutions: [{ from: 2, to: 4 }],
    warnings: [expect.stringContaining('every value of "dose" from 2 to 4')],
  });
  expect(json("optimum fit.json --target 9")).toMatchObject({
    code: 1,
    solutions: [],
    warnings: [expect.stringMatching(/does not reach 9: .* and 8; beyond the data this curve stays level/)],
  });
});

test("a curve that turns has each solution listed, and bounds choose one or extrapolate", () => {
  const { json } = fitted("x,y", ["0,4", "1,1", "2,0", "3,1", "4,4"], "");
  expect(json("optimum fit.json --target 2.5")).toMatchObject({
    solutions: [near(0.5), near(3.5)],
    warnings: [expect.stringContaining("not monotone")],
  });
  expect(json("optimum fit.json --target 0").solutions).toEqual([near(2)]);
  expect(json("optimum fit.json --target 2.5 --lower x=2")).toMatchObject({ solutions: [near(3.5)], warnings: [] });
  expect(json("optimum fit.json --target 7 --upper x=9")).toMatchObject({ solutions: [near(5)], outside: true });
});

test("logarithms and dates are in the table's units", () => {
  const logged = fitted("dose,y", ["1,1", "100,10", "10000,1000"], "--terms increasing --log dose,y");
  expect(logged.json("optimum fit.json --target 100").point.dose).toBeCloseTo(1000, 1);
  const dated = fitted("day,y", ["2024-01-01,0", "2024-01-11,10", "2024-01-21,40"], "--x day --y y");
  expect(dated.json("optimum fit.json --target 25").point.day).toMatch(/^2024-01-1(6|5.23:59)/);
});

test("the other columns are held, whether they are terms, linear or of f", () => {
  const rows = [0, 1, 2].flatMap((a) => [0, 1, 2].flatMap((b) => [0, 1].map((z) => [a, b, z, a * a + 3 * b + 10 * z])));
  for (const flags of ["--terms a:increasing,b:increasing", "--x a,b", "--x b --terms a:convex"]) {
    const { run, json } = fitted("a,b,z,y", rows, `--y y --linear z ${flags}`);
    expect(json("optimum fit.json --target 15.5 --at b=1,z=1")).toMatchObject({ column: "a", solutions: [near(1.5)] });
    expect(run("optimum fit.json --target 5")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("hold all but one"),
    });
  }
});

test("a logistic fit gives each level's ED50, on a line in the log odds", () => {
  const shares = { A: [1, 8], B: [6, 9] };
  const rows = Object.entries(shares).flatMap(([site, cured]) =>
    cured.flatMap((count, dose) => Array.from({ length: 10 }, (_, k) => [dose, site, Number(k < count)])),
  );
  const { run, json } = fitted("dose,site,y", rows, "--y y --terms dose:increasing --by site --loss logistic");
  const ed50 = Math.log(9) / Math.log(36);
  expect(json("optimum fit.json --target 0.5")).toMatchObject({
    code: 0,
    levels: [
      { level: "A", solutions: [near(ed50)] },
      { level: "B", solutions: [] },
    ],
  });
  expect(json("optimum fit.json --target 0.5 --at site=A").point.dose).toBeCloseTo(ed50, 3);
  expect(run("optimum fit.json --target 50")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("a probability"),
  });
});

test("a Poisson fit is inverted for its mean, on a plateau too", () => {
  const { json } = fitted("dose,y", ["0,1", "1,5", "2,3", "3,16"], "--terms increasing --loss poisson");
  expect(json("optimum fit.json --target 2").solutions).toEqual([near(0.5)]);
  expect(json("optimum fit.json --target 4").solutions).toEqual([{ from: 1, to: 2 }]);
});

import { expect, test } from "vitest";
import { workspace } from "../command.js";

const FILES = {
  "pick.lp": "Maximize\n obj: 3 a + 2 b\nSubject To\n one: a + b <= 1\nBinary\n a b\nEnd\n",
  "short.lp": "Minimize\n obj: x\nSubject To\n need: x >= 10\n room: 2 x <= 14\nEnd\n",
};

test("--solutions lists the best first, and says whether there are more", () => {
  const { run, json } = workspace(FILES);
  const all = json("solve pick.lp --solutions 9");
  expect(all).toMatchObject({
    code: 0,
    complete: true,
    solutions: [{ values: { a: 1, b: 0 } }, { objective: 2 }, { objective: 0 }],
  });
  expect(run("solve pick.lp --solutions 2").stdout).toMatch(/2; there may be more.*solution 2, objective 2\nb +1\n$/s);
  expect(json("solve short.lp --solutions 2")).toMatchObject({ code: 1, status: "infeasible", solutions: [] });
});

test("--repair says which bound has to move, and how far", () => {
  const { run, json } = workspace(FILES);
  const violations = [{ constraint: "need", side: "lower", amount: 3, bound: 10, needed: 7 }];
  expect(json("solve short.lp --repair")).toMatchObject({ code: 0, total: 3, violations, values: { x: 7 } });
  expect(run("solve short.lp --repair").stdout).toMatch(/need +lower bound from 10 to 7, by 3/);
});

test.each(["--solutions 0", "--solutions 2 --repair", "--repair --blocks auto"])("%s is refused", (flags) => {
  const { code, stderr } = workspace(FILES).run(`solve pick.lp ${flags}`);
  expect([code, stderr]).toEqual([2, expect.stringContaining(flags.split(" ")[0])]);
});

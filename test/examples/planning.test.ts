import { afterEach, expect, it, vi } from "vitest";

afterEach(() => vi.restoreAllMocks());

async function linesOf(name) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await import(`../../examples/${name}.ts`);
  return log.mock.calls.flat();
}

it("trades cost for carbon", async () => {
  // The cheapest saving is 250 MWh from lignite to wind, at 40 for each 1.1 t.
  const lines = await linesOf("trade-off");
  expect(lines.slice(0, 2)).toEqual(["760 t for 28000", "485 t for 38000"]);
  expect(lines.at(-1)).toContain("568 t");
});

it("finds the one solution of the sudoku", async () => {
  const lines = await linesOf("sudoku");
  expect([lines.length, lines[0], lines[9]]).toEqual([10, "8 1 2 7 5 3 6 4 9", "the list of solutions is complete"]);
}, 60_000);

it("explains and repairs the plan", async () => {
  expect((await linesOf("repair")).slice(1)).toEqual([
    "these cannot all hold: capacity[May], capacity[June], delivery[June]",
    "it works with 30 more in capacity[May]",
    "or else 30 units are late in June",
  ]);
});

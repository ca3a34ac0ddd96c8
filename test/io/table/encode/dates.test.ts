import fc from "fast-check";
import { expect, test } from "vitest";
import { readTable, selectData } from "../../../../src/io/index.js";
import { writeMoment } from "../../../../src/io/table/encode/date-text.js";

const LEAP_DAY = 19_782;

async function select(cells, roles = {}) {
  const content = `when,y\n${cells.map((cell) => `"${cell}",1\n`).join("")}`;
  const { data, warnings } = selectData(await readTable(content), { x: ["when"], ...roles });
  return { days: data.x.flat(), warnings };
}

test.each([
  ...["2024-02-29", "2024/2/29", "2024.02.29", "29/02/2024", "29.2.2024", "2/29/2024", "2-29-24"].map((day) => [
    day,
    0,
  ]),
  ...["29 Feb 2024", "29-Feb-24", "29FEB2024", "Thursday, February 29th, 2024", "2024年2月29日"].map((day) => [day, 0]),
  ...["2024-03", "March 2024", "03/2024"].map((month) => [month, 1]),
  ["2024 Q2", 32],
  ["2024-02-29T06:00:00.000Z", 0.25],
  ["2024-02-29 06:00+06:00", 0],
  ["2024-02-29T18:00:00-0600", 1],
  ["2/29/2024 6:00 PM", 0.75],
  ["Feb 29, 2024, 12:00 a.m.", 0],
])("%s is %d days after the leap day of 2024", async (cell, days) => {
  expect((await select([cell])).days).toEqual([LEAP_DAY + days]);
});

test("a time alone is a fraction of a day", async () => {
  expect((await select(["06:00", "12:00:00", "6:00 pm"])).days).toEqual([0.25, 0.5, 0.75]);
});

test("any moment is read back as it is written", async () => {
  const property = fc.asyncProperty(fc.integer({ min: -5e12, max: 5e12 }), async (milliseconds) => {
    const days = milliseconds / 86_400_000;
    expect((await select([writeMoment(days, "date")])).days[0]).toBeCloseTo(days, 9);
  });
  await fc.assert(property);
});

test("an open order is refused with the flag, unless another row settles it", async () => {
  await expect(select(["02/02/2024", "01/03/2024"])).rejects.toThrow(
    'row 3, column "when": "01/03/2024" may be 2024-03-01 or 2024-01-03; pass the option dates: "dmy" or "mdy"',
  );
  await expect(select(["28/02/24"])).rejects.toThrow('dates: "dmy" or "ymd"');
  expect((await select(["01/03/2024"], { dates: "dmy" })).days).toEqual([LEAP_DAY + 1]);
  expect((await select(["03/01/2024", "02/29/2024"])).days).toEqual([LEAP_DAY + 1, LEAP_DAY]);
});

test("eight digits are a number, with a warning, unless the order is given", async () => {
  expect(await select(["20240229"])).toEqual({ days: [20240229], warnings: [expect.stringContaining('dates: "ymd"')] });
  expect((await select(["20240229"], { dates: "ymd" })).days).toEqual([LEAP_DAY]);
});

test.each([
  [["2-29-24"], "two-digit years"],
  [["2024-02-29 06:00Z", "2024-02-29 07:00"], "time zone in some rows"],
])("%j gets a warning", async (cells, message) => {
  expect((await select(cells)).warnings).toEqual([expect.stringContaining(message)]);
});

test.each([
  [["2024-02-28", "2023-02-29"], 'row 3, column "when": "2023-02-29" is not a valid date'],
  [["13/01/2024", "01/13/2024"], '"01/13/2024" is not a valid date in the order dmy'],
  [["2024-02-28 25:00"], "is not a valid date"],
  [["2024-02-28", "soon"], '"soon" is not a date'],
  [["2024-02-28", "2024-02-29", "12:00"], '"12:00" is not a date'],
  [["2024-02-28", "NA"], 'row 3, column "when": the value is missing'],
])("%j is refused", async (cells, message) => {
  await expect(select(cells)).rejects.toThrow(message);
});

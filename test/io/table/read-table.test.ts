import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/errors.js";
import { readTable, selectData } from "../../../src/io/index.js";
import { LIMITS } from "../../../src/io/text/limits.js";

const CLEAN = "größe,cost\n1.5,1200.25\n-2,3400\n4,13400.5\n";
const EXPECTED = { x: [[1.5], [-2], [4]], y: [1200.25, 3400, 13400.5] };

async function read(content, options = {}) {
  const { data, warnings } = selectData(await readTable(content, options), options);
  return { ...data, warnings };
}

const firstColumn = async (content, options = {}) => (await read(content, options)).x.map(([value]) => value);

describe("the same numbers and names as a clean file", () => {
  test.each(
    Object.entries({
      "UTF-8 with a mark": Buffer.from(`\uFEFF${CLEAN}`),
      "UTF-16 with a mark": Buffer.from(`\uFEFF${CLEAN}`, "utf16le"),
      "UTF-16 without a mark": Buffer.from(CLEAN, "utf16le"),
      "big-endian UTF-16": Buffer.from(`\uFEFF${CLEAN}`, "utf16le").swap16(),
      "Windows-1252": Buffer.from(CLEAN, "latin1"),
      "mixed line ends": "größe,cost\r\n1.5,1200.25\r-2,3400\n4,13400.5",
      tabs: CLEAN.replaceAll(",", "\t"),
      semicolons: CLEAN.replaceAll(",", ";"),
      bars: CLEAN.replaceAll(",", "|"),
      "aligned spaces": " größe  cost\n  1.5  1200.25\n -2    3400 \n4 13400.5\n",
      "aligning tabs": "größe\t\tcost\n1.5\t\t\t1200.25\n-2\t3400\n4\t\t13400.5\n",
      "an indented header and a doubled tab": "\tgröße\tcost\n1\t1.5\t\t1200.25\n2\t-2\t\t3400\n3\t4\t\t13400.5\n",
      "pandas' tabs with an empty column": "\tgröße\tnote\tcost\n0\t1.5\t\t1200.25\n1\t-2\t\t3400\n2\t4\t\t13400.5\n",
      "spaces and a tab": 'car größe  cost\n"a  b"\t1.5  1200.25\n"1984"\t-2  3400\n"c, d"\t4  13400.5\n',
      "decimal commas": "größe;cost\n1,5;1200,25\n-2;3400\n4;13400,5\n",
      "quoted decimal commas": 'größe,cost\n"1,5","1200,25"\n-2,3400\n4,"13400,5"\n',
      "thousands points": "größe;cost\n1,5;1.200,25\n-2;3.400\n4;13.400,5\n",
      "thousands commas": 'größe,cost\n1.5, "1,200.25"\n-2, "3,400"\n4, "13,400.5"\n',
      "thousands spaces": "größe\tcost\n1,5\t1\u00A0200,25\n-2\t3 400\n4\t13\u202F400,5\n",
      "accounting formats": 'größe,cost\n1.5,"$1,200.25"\n(2),$3400\n４,"$13,400.5"\n',
      "a typographic minus": CLEAN.replace("-", "−"),
      "a sep= line": `sep=:\n${CLEAN.replaceAll(",", ":")}`,
      "quotes and padding": CLEAN.replace(/[^,\n]+/g, '" $& "'),
      "a title": `Costs by size\n${CLEAN}`,
      "a padded title": `Costs by size,\n,\n${CLEAN}`,
      "export details": `Exported,2024-01-02\nRows,3\n\n${CLEAN}`,
      comments: `# made by a script, version 2\n${CLEAN}`,
      "NumPy's header": `# ${CLEAN}`,
      "a code fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      "bracketed units": CLEAN.replace("\n", "\n[m],(EUR)\n"),
      "empty rows and columns": "größe,cost,,\n\n1.5,1200.25,,\n,,,\n-2,3400\n  \n4,13400.5,,\n,,,\n",
      "a totals row": `${CLEAN}Total,18000.75\n`,
      "pandas' index": ",größe,cost\n0,1.5,1200.25\n1,-2,3400\n2,4,13400.5\n",
      "R's write.csv": '"","größe","cost"\n"1",1.5,1200.25\n"2",-2,3400\n"3",4,13400.5\n',
      "R's write.table": '"größe" "cost"\n"1" 1.5 1200.25\n"2" -2 3400\n"3" 4 13400.5\n',
      "a text column": 'firm,größe,cost\n"A, Inc.\nWest",1.5,1200.25\n"B ""x""",-2,3400\n1984,4,13400.5\n',
      "JSON records": '[{"größe":1.5,"cost":1200.25},{"cost":3400,"größe":"-2"},{"größe":4,"cost":13400.5}]',
      "JSON lines": '{"größe":1.5,"cost":1200.25}\n{"größe":-2,"cost":3400}\n{"größe":4,"cost":13400.5}\n',
    }),
  )("%s", async (_, content) => {
    expect(await read(content)).toMatchObject({ ...EXPECTED, names: { x: ["größe"], y: "cost" } });
  });

  test("any numbers, with any delimiter and decimal mark, are read exactly or refused as ambiguous", async () => {
    const value = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
      fc.integer({ min: -99_999, max: 99_999 }).map((number) => number / 1000),
    );
    const rows = fc.array(fc.tuple(value, value), { minLength: 1, maxLength: 150 });
    const style = fc.constantFrom([",", "."], [";", "."], [";", ","], ["\t", "."], ["\t", ","]);
    const property = fc.asyncProperty(rows, style, async (numbers, [delimiter, mark]) => {
      const lines = [["x", "y"], ...numbers].map((row) => row.join(delimiter).replaceAll(".", mark));
      const data = await read(lines.join("\n")).catch((error) => {
        expect(error.message).toContain("the option decimal");
        return read(lines.join("\n"), { decimal: mark === "." ? "point" : "comma" });
      });
      expect(data.x.map(([x], k) => [x, data.y[k]])).toEqual(numbers);
    });
    await fc.assert(property);
  });
});

test("a clean file gives no warning", async () => {
  expect((await read(CLEAN)).warnings).toEqual([]);
});

test("Windows-1252 has the euro sign where Latin-1 has none", async () => {
  expect((await read(Buffer.from("x,\x80\n1,2\n", "latin1"))).names.y).toBe("€");
});

test("percentages are fractions, as a workbook stores them", async () => {
  expect(await firstColumn("x,y\n12.5%,1\n50 %,2\n")).toEqual([0.125, 0.5]);
});

test("without a header, columns are named by position and no row is lost", async () => {
  const data = await read("1,5;2\n3;4,5\n");
  expect(data).toMatchObject({ x: [[1.5], [3]], y: [2, 4.5], names: { x: ["column1"], y: "column2" } });
  expect(data.warnings[0]).toContain("the option header: true");
});

test.each(["#DIV/0!", "#VALUE!", "#NAME?", "#REF!", "#NUM!", "#SPILL!", "#WERT!", "#¡DIV/0!", "#NV", "Err:502"])(
  "%s is a missing value",
  async (error) => {
    const { warnings, y } = await read(`${error},1.5\n2,3\n4,5\n`, { dropMissing: true });
    expect([y, warnings.at(-1)]).toEqual([[3, 5], "dropped 1 row with missing values (row 1)"]);
  },
);

test.each([
  ["x\n\n1\n\n2\n\n\n", {}, [2, 3, 4, 5]],
  ['x\n1\n""\n', {}, [2, 3]],
  ["day\n1 May 2024\n\n2 May 2024\n3 May 2024\n", {}, [2, 3, 4, 5]],
  ["2024-05-01 10:00\n2024-05-02 11:00\n", {}, [1, 2]],
  ["x,z\n1,2\n,\n\n3,4\n,\n", {}, [2, 5]],
  ["x,z\n1,2\n,\n\n3,4\n,\n", { keepEmptyRows: true }, [2, 3, 5]],
])("the data rows of %j with %j are %j", async (content, options, rows) => {
  expect((await readTable(content, options)).rowNumbers).toEqual(rows);
});

test("however a table is padded with tabs, each name gets its own values or the file is refused", async () => {
  const pads = fc.array(fc.integer({ min: 1, max: 2 }), { minLength: 4, maxLength: 4 });
  const line = (cells, tabs) => cells.map((cell, k) => "\t".repeat(tabs[k] - Number(k === 0)) + cell).join("");
  const property = fc.asyncProperty(pads, pads, pads, async (top, odd, even) => {
    const rows = [1, 2, 3].map((row) => [10, 20, 30, 40].map((value) => value + row));
    const content = [line([..."abcd"], top), ...rows.map((row, k) => line(row, k % 2 ? odd : even))].join("\n");
    const outcome = await readTable(content).catch((error) => error);
    if (outcome instanceof Error) expect(outcome.message).toContain("the option delimiter");
    else expect(outcome.columns.map(({ name, values }) => name + values[1])).toEqual(["a12", "b22", "c32", "d42"]);
  });
  await fc.assert(property, { numRuns: 500 });
});

test("pandas' default names are a header", async () => {
  expect(await read(",0,1\n0,5,6\n1,7,8\n")).toMatchObject({ x: [[5], [7]], y: [6, 8] });
});

test("a last row that adds up is data unless it is labelled, and one that is labelled is data unless it adds up", async () => {
  const unlabelled = await read("x,y\n2,1\n3,1\n4,2\n5,2\n14,6\n");
  expect(unlabelled.y).toHaveLength(5);
  expect(unlabelled.warnings[0]).toContain("the option skipRows: [6]");
  expect((await read("firm,x,y\nShell,2,1\nEni,3,5\nTotal,4,2\n")).y).toEqual([1, 5, 2]);
});

describe("an ambiguous file names the flag that settles it", () => {
  test.each([
    ["x;y\n1.234;1\n2.500;2\n", "the option decimal", { decimal: "comma" }, [1234, 2500]],
    ["x;y\n1,234;1\n2,500;2\n", "the option decimal", { decimal: "comma" }, [1.234, 2.5]],
    ['x,y\n"1,234",1\n"2,500",2\n', "the option decimal", { decimal: "point" }, [1234, 2500]],
    ['x,y\n1.234,"1,5"\n2.500,2\n', "the option decimal", { decimal: "comma" }, [1234, 2500]],
    ["x,2020\n1,2\n3,4\n", "the option header", { header: true }, [1, 3]],
    [",2023,2024\n0,5,6\n1,7,8\n", "the option header: true", { header: true }, [5, 7]],
    ["firm,2023,2024\nA,5,6\nB,7,8\n", "the option header: true", { header: true }, [5, 7]],
    ["\tx\tz\ty\n5\t6\t\t1\n7\t8\t\t2\n", 'the option delimiter: "space"', { delimiter: "space" }, [5, 7]],
    ["x\t\tz\ty\n5\t6\t\t1\n7\t8\t\t2\n", 'the option delimiter: "space"', { delimiter: "space" }, [5, 7]],
    ["x\tz\ty\n1\t6\t\t1\n2\t8\t\t2\n", 'the option delimiter: "tab"', { delimiter: "tab" }, [6, 8]],
    ["x,y\nkg,m\n1,2\n", "the option skipRows: [2]", { skipRows: [2] }, [1]],
  ])("%j", async (content, flag, options, expected) => {
    await expect(read(content)).rejects.toThrow(flag);
    expect(await firstColumn(content, options)).toEqual(expected);
  });

  test("other columns can settle the decimal mark", async () => {
    expect(await firstColumn("x;y\n1.234;0,5\n2.500;2\n")).toEqual([1234, 2500]);
    expect(await firstColumn("x;y\n1.234;0.5\n2.500;2\n")).toEqual([1.234, 2.5]);
  });
});

describe("a bad file is refused with the cause and the place", () => {
  test.each([
    ["", "empty"],
    ["x,y\n", "no data rows"],
    ["[]", "no data rows"],
    ["x,y\n1,2\n3\n4,5\n", "row 3 has 1 cell, but the header has 2"],
    ["x,y\n3\n1,2\n4,5\n", "row 2 has 1 cell"],
    ["x,y\n1,2,3\n4,5\n", "row 2 has 3 cells"],
    ["x,y\n5,2,3\n4,5,6\n", "row 2 has 3 cells"],
    [",x,y\n1,5,,6\n2,7,,8\n", "row 2 has 4 cells"],
    ["1,2\n3,4,5\n6,7,8\n", "row 2 has 3 cells, but the first row has 2"],
    ["id,x,y\na,1\nb,2,3\nc,4,5\n", "row 2 has 2 cells"],
    ['x,y\n1,2\n"3,4\n5,6\n', "row 3 has a quoted cell"],
    ["x,y\nabc,1\n2,3\n4,5\n", 'row 2, column "x": "abc" is not a number'],
    ["x,y\n1,2\n0x10,3\n", 'row 3, column "x": "0x10" is not a number'],
    ["x,y\n1,2\n10²,3\n", '"10²" is not a number'],
    ["x,y\n1,2\n\n3,1e999\n", 'row 4, column "y": "1e999" is not a finite number'],
    ["x;y\n1.5;2\n2,5;3\n", 'row 3, column "x": "2,5" implies a decimal comma'],
    ["x;y\n1.5;2\n2,5;3\nTotal;5\n", 'row 3, column "x": "2,5" implies a decimal comma'],
    ["x,y\n$1,2\n€2,3\n", "not in the same unit"],
    ["x,y\n1,2\n3,4\n\nx,y\n5,6\n", 'row 5, column "x": "x" is not a number'],
    ['[{"x":1,"y":2},{"x":NaN,"y":3}]', 'row 2, column "x": the value is missing'],
    ['[{"x":1,"y":2},{}]', 'row 2, column "x": the value is missing'],
    ['[{"x":1,"y":2},', "not valid JSON"],
    ['{"x":[1,2],"y":[3,4]}', "array of records"],
    ["[[1,2],[3,4]]", "row 1 is not a record"],
    [Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0, 0), "not a text file"],
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), "save it as .xlsx"],
  ])("%j", async (content, message) => {
    const failure = read(content);
    await expect(failure).rejects.toThrow(InputError);
    await expect(failure).rejects.toThrow(message);
  });

  test("a fault below the rows that decide the layout", async () => {
    await expect(read(`x,y\n${"1,2\n".repeat(500)}3,?x\n`)).rejects.toThrow('row 502, column "y"');
  });

  test("a large file with line ends inside quotes keeps every row and its number", async () => {
    const content = `"note","x","y"\n${'"a ""long"", two-line\nnote" ,"1","2"\n'.repeat(40_000)}`;
    expect((await read(content)).y).toHaveLength(40_000);
    await expect(read(`${content}"a"b,1,2\n"c",1,2\n`)).rejects.toThrow("row 40002 has a quoted cell");
  });

  test("past the limits", async () => {
    await expect(readTable(new Uint8Array(LIMITS.bytes + 1))).rejects.toThrow("over 256 MB");
    await expect(readTable(`${"1,".repeat(LIMITS.columns)}1`)).rejects.toThrow("over 10,000 columns");
    // Reading the cells would come upon the short row, or the broken JSON, first.
    const rows = (count) => `1${",".repeat(999)}\n`.repeat(count);
    const wide = `${"x,".repeat(999)}y\n${rows(2000)}1\n${rows(48_000)}`;
    await expect(readTable(wide)).rejects.toThrow("over 50,000,000 cells");
    await expect(readTable(`[${"{},".repeat(LIMITS.rows + 100)}`)).rejects.toThrow("over 5,000,000 rows");
  });

  test("no text causes any error but an InputError", async () => {
    const pieces = fc.constantFrom(...'1 2.5 1,234 x total # " , , ; [ { - NA'.split(" "), "\n", "\n", "\t", " ");
    const property = fc.asyncProperty(fc.array(pieces, { maxLength: 30, size: "max" }), async (text) => {
      const outcome = await read(text.join("")).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
      else expect([...outcome.x.flat(), ...outcome.y].every(Number.isFinite)).toBe(true);
    });
    await fc.assert(property, { numRuns: 2000 });
  });
});

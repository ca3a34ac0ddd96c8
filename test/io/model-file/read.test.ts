import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { solveDirect as solve } from "../../../src/rows/solve-direct.js";
import { InputError } from "../../../src/errors.js";
import { readModel, readModelFile } from "../../../src/io/model-file/index.js";
import { LIMITS } from "../../../src/io/text/limits.js";
import { expectModel, expectRefusal, read } from "./reading.js";
import { SAMPLES } from "./samples.js";

describe.each(Object.entries(SAMPLES))("%s", (_, text) => {
  it("has the optimum that its writer meant", async () => {
    expect((await solve(await readModel(text))).objective).toBeCloseTo(13.5, 9);
  });

  it("is the same packed, in UTF-16, and with CRLF", async () => {
    const windows = Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
    for (const bytes of [gzipSync(text), windows]) expect(await read(bytes)).toEqual(await read(text));
  });
});

it("overrides the sense before it judges the curvature", async () => {
  const text = "min\n x - [ 2 x^2 ] / 2\nend";
  await expectRefusal(text, /^line 2: .* not convex/);
  expect((await read(text, { sense: "maximize" })).text).toBe("maximize -x² + x | x ≥ 0");
  await expect(readModelFile(text, { sense: "max" })).rejects.toThrow(/sense must be one of minimize, maximize/);
});

it("counts warnings of one kind", async () => {
  const text = "min\nbounds\n a <= 1\n b <= 1\n c <= 1\nend";
  expect((await read(text)).warnings).toEqual([expect.stringMatching(/^line 3: "a" .* \(2 more such cases\)$/)]);
});

describe("gzip", () => {
  const packed = gzipSync("min\n x\nend\n");

  it("joins the members of a file", async () => {
    await expectModel(Buffer.concat([gzipSync("min\n x"), gzipSync("\nend\n")]), "minimize x | x ≥ 0");
  });

  it("refuses a file that is cut short, fails its checksum, or is packed otherwise", async () => {
    await expectRefusal(packed.subarray(0, -3), /damaged or cut short/);
    await expectRefusal(packed.with(-6, packed.at(-6) ^ 1), /damaged or cut short/);
    await expectRefusal(Buffer.from("BZh91AY&SY"), /unpack this bzip2 file/);
  });

  it("holds the unpacked size to the limit", async ({ onTestFinished }) => {
    const limit = vi.spyOn(LIMITS, "bytes", "get").mockReturnValue(2 ** 20);
    onTestFinished(() => limit.mockRestore());
    await expectRefusal(gzipSync(" ".repeat(2 ** 21)), /^the unpacked file is over 1 MB/);
  });
});

describe("a damaged file gives a model, or an error with its line", () => {
  const originals = [
    ...Object.values(SAMPLES),
    "min\n x + [ 2 x ^ 2 + x * y + y ^ 2 ] / 2\nst\n x + y >= 1\nend\n",
    "NAME\nROWS\n N o\nCOLUMNS\n x o 1\n y o 1\nQUADOBJ\n x x 2\n x y 1\n y y 2\nENDATA\n",
  ];
  const words = [...new Set(originals.flatMap((text) => text.split(/\s+/)))];
  const debris = fc.oneof(
    fc.constantFrom(..."\n\t \\*$:;[]()^/+-<>=.0e'é", "", "1e999", "nan", "inf", "/*", "constructor", "__proto__"),
    fc.constantFrom(...words),
  );
  const edit = fc.record({
    by: fc.constantFrom("", /(\s+)/, /^/m),
    at: fc.nat(),
    from: fc.nat(),
    debris,
    copies: fc.boolean(),
  });

  /** Replaces a character, a word or a line, with debris or with another of its kind. */
  function damage(text, { by, at, from, debris, copies }) {
    const parts = text.split(by);
    return parts.toSpliced(at % parts.length, 1, copies ? parts[from % parts.length] : debris).join("");
  }

  it("after any few edits", async () => {
    const outcomes = { read: 0, refused: 0 };
    const property = fc.asyncProperty(
      fc.constantFrom(...originals),
      fc.array(fc.noBias(edit), { minLength: 1, maxLength: 3 }),
      async (original, edits) => {
        const outcome = await readModel(edits.reduce(damage, original)).catch((thrown) => thrown);
        outcomes[outcome instanceof Error ? "refused" : "read"]++;
        if (outcome instanceof Error) {
          expect(outcome).toBeInstanceOf(InputError);
          expect(outcome.message).toMatch(/^line [1-9]\d*: /);
        } else {
          expect(String(outcome)).not.toMatch(/NaN|undefined/);
        }
      },
    );
    await fc.assert(property, { numRuns: 4000 });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(400);
  });

  it("and is always refused when cut short", async () => {
    for (const text of originals) {
      for (let length = 1; length < text.trimEnd().length; length += 7) {
        // A file cut after a variable called "end" is a whole file.
        if (!/end\s*$/.test(text.slice(0, length))) await expectRefusal(text.slice(0, length), /^line \d+: /);
      }
    }
  });
});

it.each(["", " \n"])("refuses the empty file %j", (text) => expectRefusal(text, /is empty/));

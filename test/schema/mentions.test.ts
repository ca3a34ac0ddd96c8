import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { renameOptions } from "../../src/index.js";
import { option } from "../../src/schema/mentions.js";

const value = fc.oneof(fc.string(), fc.boolean(), fc.nat(), fc.array(fc.integer({ min: 1 })));

test("a mention gives back its name and values, and quoted text beside it stays as it is", () => {
  fc.assert(
    fc.property(fc.array(value, { maxLength: 3 }), fc.string(), (values, text) => {
      const quoted = JSON.stringify(`${text} the option x`);
      const seen = [];
      const message = renameOptions(
        `${quoted} is odd; pass ${option("skipRows", ...values)} or stop.`,
        (...mention) => {
          seen.push(mention);
          return "$& it";
        },
      );
      expect(seen).toEqual([["skipRows", values]]);
      expect(message).toBe(`${quoted} is odd; pass $& it or stop.`);
    }),
    { seed: 1 },
  );
});

test("a mention that is not renamed stays", () => {
  const message = `try ${option("shape", "concave")} with ${option("tune")}.`;
  expect(renameOptions(message, (name) => (name === "tune" ? "tuning" : undefined))).toBe(
    'try the option shape: "concave" with tuning.',
  );
});

test("text that only resembles a mention is no error", () => {
  for (const text of ['the option x: "\\q"', "the option x: 007", "the option x: [,]"]) {
    expect(renameOptions(text, () => undefined)).toBe(text);
  }
});

test("no message of the library names a flag", () => {
  const files = fs
    .readdirSync("src", { recursive: true, encoding: "utf8" })
    .filter((file) => /^(io|estimators|schema|model|decomp|backends)\b.*(?<!generated)\.ts$/.test(file));
  const lines = files.flatMap((file) => fs.readFileSync(`src/${file}`, "utf8").split("\n"));
  expect(lines.some((line) => line.includes('option("dropMissing"'))).toBe(true);
  expect(lines.filter((line) => !/^\s*(\/\/|\/?\*)/.test(line) && /[ "'`]--[a-z]/.test(line))).toEqual([]);
});

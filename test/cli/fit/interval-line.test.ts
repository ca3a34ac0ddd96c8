import { expect, test } from "vitest";
import { workspace } from "../command.js";

const table = (response) => ({
  "data.csv": ["x,y", ...Array.from({ length: 200 }, (_, x) => [x, response(x, Math.sin(x * x))])].join("\n"),
});

/** The numbers in the summary's line, and the band that `predict` gives at the first row. */
function summarize(response, flags, pattern) {
  const { run, json } = workspace(table(response));
  const { stdout } = run(`fit data.csv --loss ls --interval 0.9 --out fit.json ${flags}`);
  expect(stdout).toMatch(pattern);
  const { predictions, lower, upper } = json("predict fit.json data.csv");
  return { shown: pattern.exec(stdout).slice(1).map(Number), at: predictions[0], lower: lower[0], upper: upper[0] };
}
const about = (...values) => values.map((value) => Number(value.toPrecision(3)));

test("an even interval has its width and its ends", () => {
  const { shown, at, lower, upper } = summarize((x, noise) => x + noise, "", /even width (\S+): (\S+) to (\S+) from/);
  expect(shown).toEqual(about(upper - lower, lower - at, upper - at));
});

test("that of a logarithm has factors", () => {
  const response = (x, noise) => Math.exp(x / 50 + noise / 5);
  const { shown, at, lower, upper } = summarize(response, "--log y", /prediction: (\S+) to (\S+) times it/);
  expect(shown).toEqual(about(lower / at, upper / at));
});

test("one that widens has its width at several predictions", () => {
  const { shown, lower, upper } = summarize(
    (x, noise) => (9 + x) * (1 + noise / 9),
    "",
    /: (\S+) wide at .* (\S+) wide at/,
  );
  expect(shown[0]).toBeCloseTo(upper - lower, 0);
  expect(shown[1]).toBeGreaterThan(5 * shown[0]);
});

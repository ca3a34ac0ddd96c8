import { inspect } from "node:util";
import { expect, test } from "vitest";
import { summarizeFit } from "../../../src/cli/fit/summary.js";
import { fit } from "../../../src/index.js";
import { handMadeFit } from "../../io/hand-made-fit.js";
import { workspace } from "../command.js";

const textOf = (fitted) => summarizeFit(fitted, {}).join("\n");
const x = [...Array(30).keys()];

test("a fit on a line shows its error and its segments", async () => {
  const text = textOf(await fit({ x: [0, 0, 2, 2, 3, 3], y: [3, 5, -1, 1, 0, 2] }, { loss: "ls", gap: 1e-12 }));
  expect(text).toMatch(/^error +RMSE 1, R² 0.7429 /m);
  expect(text).toMatch(/^ +x1 0 to 2 +y 4 to \S+ +slope -2\n +x1 2 to 3 +y \S+ to 1 +slope 1$/m);
});

test("a few planes show their equations", () => {
  expect(textOf(handMadeFit(["a", "b"]))).toMatch(
    /y is the greatest of\n +0 \+ 1 × a \+ 1 × b\n +0 - 1 × a \+ 1 × b$/m,
  );
});

test("the status says if the other shape fits clearly better", async () => {
  const y = x.map((value) => Math.sqrt(value));
  expect(textOf(await fit({ x, y }))).toMatch(/^status +optimal; but a concave function fits clearly better/);
  expect(textOf(await fit({ x, y }, { shape: "concave" }))).toMatch(/^status +optimal\n/);
});

test("a tuned fit shows no gap and no rounds", () => {
  const tuned = handMadeFit(["a"], {
    status: "approximate",
    bound: 0,
    gap: 1,
    rounds: 0,
    blend: [{ kind: "affine", share: 1 }],
  });
  expect(textOf(tuned) + inspect(tuned)).not.toMatch(/gap|bound|rounds/);
});

test("the flags reach the JSON, the rows and the other verbs, and no arbitrary figure does", () => {
  const rows = x.map((size) => [size, 1 + ((size ** 2 % 7) % 3), size * size, Math.sin(size * size)]);
  const { json, read } = workspace({ "data.csv": `size,plan,square,y\n${rows.join("\n")}\n` });
  const fitted = json("fit data.csv --x size --category plan --linear square --interval 0.8 --out f.json --rows r.csv");
  expect(fitted).toMatchObject({
    linear: ["square", "plan=2", "plan=3"],
    coefficients: [null, null, null],
    undetermined: { terms: ["square", "plan=2", "plan=3"], slopes: true },
    interval: { level: 0.8, rows: 30 },
  });
  expect(fitted.segments).toEqual([]);
  expect(read("r.csv")).toMatch(/,residual,slope_size,lower,upper\n[^\n]*,,[^,]+,[^,]+\n/);
  const { lower, upper } = json("predict f.json data.csv");
  const covered = rows.filter(([, , , y], k) => lower[k] <= y && y <= upper[k]);
  expect(json("score f.json data.csv")).toMatchObject({ level: 0.8, coverage: covered.length / 30 });
});

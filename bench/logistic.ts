import { markdownTable as table } from "../examples/paper/markdown.js";
import { measure } from "./command.js";
import { csvFile } from "./data-files.js";
import { additive, bowl, type ColumnShape, outcomes } from "./data-sets.js";

const SIZES = [1000, 5000, 20_000];
const TERMS: readonly (readonly ColumnShape[])[] = [["increasing"], ["increasing", "convex", "concave"]];

/** Logistic fits of a yes or no, beside the least-squares fits of the same tables. */
export function timeLogistic(): string {
  const cases = SIZES.flatMap((n) => [
    ...TERMS.map((shapes) => ({
      name: `${shapes.length === 1 ? "one monotone term" : "three terms"}, n = ${n.toLocaleString("en")}`,
      file: () => csvFile(`outcomes-${shapes.join("+")}-${n}`, () => outcomes(additive(n, shapes, undefined, 0))),
      flags: ["--terms", shapes.map((shape, k) => `x${k + 1}:${shape}`).join()],
    })),
    ...[1, 2, 3].map((d) => ({
      name: `convex f, d = ${d}, n = ${n.toLocaleString("en")}`,
      file: () => csvFile(`outcomes-bowl-${d}-${n}`, () => outcomes(bowl(n, d, undefined, 0))),
      flags: [],
    })),
  ]);
  const rows = cases.map(({ name, file, flags }) => {
    const [squares, logistic] = ["ls", "logistic"].map(
      (loss) => measure("fit", file(), ...flags, "--loss", loss).result,
    );
    const seconds = [squares.seconds, logistic.seconds].map((time) => time.toFixed(2));
    return [name, String(logistic.status), ...seconds, (logistic.seconds / squares.seconds).toFixed(1)];
  });
  return table(["case", "status", "seconds, least squares", "seconds, logistic", "ratio"], rows);
}

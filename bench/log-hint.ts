// How often the hint about the logarithm of y is given, beside what the logarithm gains on new rows.
//   npx tsx bench/log-hint.ts
import { fit } from "hullfit";
import { Random } from "../src/numeric/random.js";

const SEEDS = 5;
const TERMS = { x1: "concave-increasing", x2: "increasing", x3: "decreasing" } as const;

type Law = (point: number[], noise: number) => number;

const sum = ([a, b, c]: number[]): number => 2 * Math.sqrt(a) + 2 * b * b - c;
const LAWS: Record<string, Law> = {
  "additive, even noise": (point, noise) => 3 + sum(point) + 0.3 * noise,
  "additive, little noise": (point, noise) => 1.5 + sum(point) + 0.03 * noise,
  "additive, skewed noise": (point, noise) => 1.5 + sum(point) + Math.exp(noise),
  "additive, noise 25% of y": (point, noise) => (1.5 + sum(point)) * Math.exp(0.25 * noise),
  "additive, one steep term": ([a, b, c], noise) => 3 + Math.sqrt(a) + Math.exp(4 * b) - c + 0.3 * noise,
  "factors, noise 5% of y": (point, noise) => Math.exp(sum(point) / 2 + 0.05 * noise),
  "factors, noise 20% of y": (point, noise) => Math.exp(sum(point) + 0.2 * noise),
  "factors, noise 60% of y": (point, noise) => Math.exp(sum(point) + 0.6 * noise),
};

function draw(law: Law, rows: number, seed: number): { x: number[][]; y: number[] } {
  const random = new Random(seed);
  const x = Array.from({ length: rows }, () => [random.uniform(), random.uniform(), random.uniform()]);
  return { x, y: x.map((point) => law(point, random.normal())) };
}

for (const [name, law] of Object.entries(LAWS)) {
  const unseen = draw(law, 3000, 0);
  for (const rows of [60, 400]) {
    let [hints, logOfRatios] = [0, 0];
    for (const loss of ["ls", "lad"] as const) {
      const lossOf = (predict: (point: number[]) => number): number =>
        unseen.x.reduce(
          (total, point, k) => total + Math.abs(unseen.y[k] - predict(point)) ** (loss === "ls" ? 2 : 1),
          0,
        );
      for (let seed = 1; seed <= SEEDS; seed++) {
        const { x, y } = draw(law, rows, seed + (loss === "ls" ? 0 : SEEDS));
        const plain = await fit({ x, y }, { loss, terms: TERMS, tune: true });
        const logged = await fit({ x, y: y.map(Math.log) }, { loss, terms: TERMS, tune: true });
        hints += Number(plain.warnings.some((warning) => warning.includes("logarithm")));
        logOfRatios += Math.log(
          lossOf((point) => Math.exp(logged.predict(point))) / lossOf((point) => plain.predict(point)),
        );
      }
    }
    const ratio = Math.exp(logOfRatios / (2 * SEEDS)).toFixed(2);
    console.log(`${name.padEnd(26)} ${rows} rows: ${hints} hints in ${2 * SEEDS}; loss with the logarithm ${ratio}`);
  }
}

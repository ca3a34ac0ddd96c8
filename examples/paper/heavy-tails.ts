// npx tsx examples/paper/heavy-tails.ts
import { markdownTable, significant } from "./markdown.js";
import { compareLosses, NOISES } from "./robustness.js";

const SIZE = 400;
const REPLICATIONS = 100;

const body: string[][] = [];
for (const noise of Object.keys(NOISES) as (keyof typeof NOISES)[]) {
  const { lad, ls, wins } = await compareLosses(noise, SIZE, REPLICATIONS);
  body.push([noise, significant(ls, 2), significant(lad, 2), `${wins} of ${REPLICATIONS}`]);
}
console.log(markdownTable(["noise", "least squares", "LAD", "LAD is closer in"], body));

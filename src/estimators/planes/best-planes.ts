// Takes a sample, a number of planes and a seed, and gives a local optimum with at most that many. It grows planes by
// random splits, and then repeatedly removes one and grows it again.
import type { Clock } from "../../numeric/clock.js";
import { selectRows } from "../../numeric/dense.js";
import { Random } from "../../numeric/random.js";
import { indicesWhere } from "../../numeric/vectors.js";
import { fitAffine } from "./affine.js";
import { Descent, type DescentState, FINE, ridgeAround, ROUGH } from "./descent.js";
import { grow } from "./growth.js";
import { type MaxAffine, planeCount } from "../problem/max-affine.js";
import type { Sample } from "../problem/sample.js";

/** This ridge is too weak to change the loss. It only makes the slopes unique where a cell has too few rows. */
export const TIE_BREAK = 1e-7;
/** The random splits that are tried for each new plane. */
export const SPLIT_TRIES = 3;
/** How often a plane is removed and grown again. The cap keeps fits of many planes quick. */
const MOVES = { perPlane: 2, most: 16 };

/** One seeded search for the function of least loss with at most `count` planes. If stopped, it gives the best so far. */
export async function searchPlanes(
  { sample, count, seed }: { sample: Sample; count: number; seed: number },
  clock: Clock,
): Promise<{ fitted: MaxAffine; loss: number }> {
  const random = new Random(seed);
  const affine = await fitAffine(sample);
  const descent = new Descent(sample, clock, ridgeAround(sample, affine, TIE_BREAK));
  const fill = (state: DescentState): Promise<DescentState> =>
    grow(descent, state, { from: planeCount(state.fitted), to: count, tries: SPLIT_TRIES }, random);

  let best = await fill(descent.stateOf(affine.fitted));
  // An early plane may sit where later ones make it needless. Taking one out lets it grow back elsewhere.
  for (let move = 0; move < Math.min(MOVES.perPlane * count, MOVES.most) && !clock.expired; move++) {
    const size = planeCount(best.fitted);
    const out = size > 1 ? random.below(size) : -1;
    const kept = indicesWhere(size, (plane) => plane !== out);
    const planes = selectRows(best.fitted.planes, kept);
    const next = await fill(await descent.descend(descent.stateOf({ ...best.fitted, planes }), ROUGH));
    if (next.cost < best.cost) best = next;
  }
  const { fitted, cost } = await descent.descend(best, FINE);
  return { fitted, loss: cost };
}

import { Ints, ints, nones } from "../memory";

/** Lists of integers stored end to end: list k is `items[starts[k]]` up to `items[starts[k + 1]]`. */
export class Lists {
  constructor(
    public count: i32,
    public starts: Ints,
    public items: Ints,
  ) {}
}

/** Where each node occurs among cliques: for every occurrence, its clique and its position in `cliques.items`. */
export class Occurrences {
  starts: Ints;
  clique: Ints;
  position: Ints;

  constructor(cliques: Lists, nodeCount: i32) {
    const total = cliques.starts[cliques.count];
    const items = cliques.items;
    const starts = ints(nodeCount + 1);
    for (let p = 0; p < total; p++) starts[items[p] + 1]++;
    for (let node = 0; node < nodeCount; node++) starts[node + 1] += starts[node];
    const next = starts.slice<Ints>();
    const clique = ints(total);
    const position = ints(total);
    for (let c = 0; c < cliques.count; c++) {
      for (let p = cliques.starts[c]; p < cliques.starts[c + 1]; p++) {
        const slot = next[items[p]];
        next[items[p]] = slot + 1;
        clique[slot] = c;
        position[slot] = p;
      }
    }
    this.starts = starts;
    this.clique = clique;
    this.position = position;
  }
}

/** The number of entries on and below the diagonals of all cliques. */
export function countPairs(cliques: Lists): i32 {
  let pairs = 0;
  for (let c = 0; c < cliques.count; c++) {
    const size = cliques.starts[c + 1] - cliques.starts[c];
    pairs += (size * (size + 1)) >> 1;
  }
  return pairs;
}

/** The neighbours of each node: the other members of its cliques. */
export function adjacency(cliques: Lists, occurrences: Occurrences, nodeCount: i32): Lists {
  const starts = ints(nodeCount + 1);
  const items = ints(2 * (countPairs(cliques) - cliques.starts[cliques.count]));
  const seenBy = nones(nodeCount);
  let size = 0;
  for (let node = 0; node < nodeCount; node++) {
    seenBy[node] = node;
    for (let q = occurrences.starts[node]; q < occurrences.starts[node + 1]; q++) {
      const c = occurrences.clique[q];
      for (let p = cliques.starts[c], end = cliques.starts[c + 1]; p < end; p++) {
        const other = cliques.items[p];
        if (seenBy[other] == node) continue;
        seenBy[other] = node;
        items[size++] = other;
      }
    }
    starts[node + 1] = size;
  }
  return new Lists(nodeCount, starts, items);
}

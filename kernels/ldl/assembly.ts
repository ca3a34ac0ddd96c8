import { addressOf, Floats, floats, Ints, ints } from "../memory";
import { Factor } from "./factor";
import { countPairs, Lists, Occurrences } from "./lists";
import { TILE_STEP } from "./tiles";

/** Writes diag(d) + Σ weight_c · a_c a_cᵀ into a factor's panels, through a list of products found once. */
export class Assembly {
  private count: i32 = 0;
  private address: Ints;
  private clique: Ints;
  private product: Floats;
  private diagonalAddress: Ints;

  /** Cliques from `firstLink` on contribute their off-diagonal entries only. */
  constructor(
    private factor: Factor,
    cliques: Lists,
    values: Floats,
    firstLink: i32,
    occurrences: Occurrences,
  ) {
    const pairs = countPairs(cliques);
    const structure = factor.structure;
    this.address = ints(pairs);
    this.clique = ints(pairs);
    this.product = floats(pairs);
    this.diagonalAddress = ints(structure.size);
    for (let column = 0; column < structure.size; column++) {
      const s = structure.owner[column];
      if (column == structure.first[s]) factor.select(s);
      const offset = (column - structure.first[s]) * <i32>TILE_STEP;
      const node = structure.order[column];
      this.diagonalAddress[node] = factor.rowAddress[column] + offset;
      for (let q = occurrences.starts[node]; q < occurrences.starts[node + 1]; q++) {
        const c = occurrences.clique[q];
        const firstRow = c < firstLink ? column : column + 1;
        for (let p = cliques.starts[c]; p < cliques.starts[c + 1]; p++) {
          const row = structure.position[cliques.items[p]];
          if (row < firstRow) continue;
          this.address[this.count] = factor.rowAddress[row] + offset;
          this.clique[this.count] = c;
          this.product[this.count++] = values[p] * values[occurrences.position[q]];
        }
      }
    }
  }

  assemble(weights: Floats, diagonal: Floats): void {
    const values = this.factor.values;
    memory.fill(addressOf(values, 0), 0, (<usize>values.length) << 3);
    for (let node = 0, size = diagonal.length; node < size; node++) {
      store<f64>(<usize>this.diagonalAddress[node], diagonal[node]);
    }
    const addresses = this.address;
    const clique = this.clique;
    const product = this.product;
    for (let k = 0, count = this.count; k < count; k++) {
      const address = <usize>addresses[k];
      store<f64>(address, load<f64>(address) + weights[clique[k]] * product[k]);
    }
  }
}

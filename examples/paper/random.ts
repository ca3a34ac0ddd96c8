import { createHash } from "node:crypto";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

/** A random stream named by its labels, so that a data set is the same whichever thread draws it, and whenever. */
export class Random {
  private readonly generator: { next(): number };

  constructor(...labels: readonly (string | number)[]) {
    const digest = createHash("sha256").update(JSON.stringify(labels)).digest();
    this.generator = xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => digest.readInt32LE(offset)));
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    return ((this.generator.next() >>> 0) + 0.5) / 2 ** 32;
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** By the Box–Muller transform. */
  normal(): number {
    return Math.sqrt(2 * this.exponential()) * Math.cos(2 * Math.PI * this.uniform());
  }
}

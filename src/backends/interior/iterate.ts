import type { StandardForm } from "./standard-form.js";

/** A primal–dual point, or a step between two. */
export class Iterate {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** For each bound: the distance from it, kept apart from x so that it stays exact when tiny, and its multiplier. */
  readonly slack: Float64Array;
  readonly z: Float64Array;

  constructor({ matrix, bounds }: StandardForm) {
    this.x = new Float64Array(matrix.columnCount);
    this.y = new Float64Array(matrix.rowCount);
    this.slack = new Float64Array(bounds.column.length);
    this.z = new Float64Array(bounds.column.length);
  }

  advance(step: Iterate, { primal, dual }: StepLengths): void {
    addMultiple(this.x, primal, step.x);
    addMultiple(this.slack, primal, step.slack);
    addMultiple(this.y, dual, step.y);
    addMultiple(this.z, dual, step.z);
  }

  /** Σ slack · z after a step. */
  complementarityAfter(step: Iterate, { primal, dual }: StepLengths): number {
    const { slack, z } = this;
    let total = 0;
    for (let k = 0; k < z.length; k++) total += (slack[k] + primal * step.slack[k]) * (z[k] + dual * step.z[k]);
    return total;
  }
}

export interface StepLengths {
  readonly primal: number;
  readonly dual: number;
}

export function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let k = 0; k < target.length; k++) target[k] += factor * source[k];
}

/** The longest step that keeps a positive vector at or above zero. */
export function stepToBoundary(vector: Float64Array, change: Float64Array): number {
  let longest = Number.MAX_VALUE;
  for (let k = 0; k < vector.length; k++) {
    if (vector[k] + longest * change[k] < 0) longest = -vector[k] / change[k];
  }
  return longest;
}

import type { Evaluator, Form, Piece } from "./form.js";

/** A node of an expression tree. */
export interface TermNode {
  /** Hands `weight` times this node to the collector, one level deep. */
  expand(weight: number, collector: Collector): void;
}

interface WeightedProduct {
  readonly weight: number;
  readonly left: TermNode;
  readonly right: TermNode;
}

/** Each column's last position in a collector. Shared and never cleared: it counts only if the column is still there. */
let slots = new Int32Array(1024);
/** The nodes yet to be expanded, with their weights. Shared too, as a collector empties them before the next begins. */
const pending: TermNode[] = [];
const weights: number[] = [];

/** Flattens an expression tree and merges its repeated terms, in linear time and without recursion. */
export class Collector implements Form {
  constant = 0;
  readonly columns: number[] = [];
  readonly coefficients: number[] = [];
  pieces: Map<Piece, number> | undefined = undefined;
  readonly products: WeightedProduct[] = [];

  constructor(root: TermNode) {
    root.expand(1, this);
    for (let node = pending.pop(); node; node = pending.pop()) node.expand(weights.pop() ?? 0, this);
  }

  /** The node deferred last is expanded first. */
  defer(node: TermNode, weight: number): void {
    pending.push(node);
    weights.push(weight);
  }

  addPiece(piece: Piece, weight: number): void {
    this.pieces ??= new Map();
    this.pieces.set(piece, (this.pieces.get(piece) ?? 0) + weight);
  }

  addTerm(column: number, coefficient: number): void {
    if (column >= slots.length) {
      const grown = new Int32Array(2 * column);
      grown.set(slots);
      slots = grown;
    }
    const slot = slots[column];
    if (slot < this.columns.length && this.columns[slot] === column) {
      this.coefficients[slot] += coefficient;
    } else {
      slots[column] = this.columns.length;
      this.columns.push(column);
      this.coefficients.push(coefficient);
    }
  }
}

export function evaluate(node: TermNode, at: Evaluator): number {
  const flat = new Collector(node);
  let total = at.form(flat);
  for (const { weight, left, right } of flat.products) total += weight * evaluate(left, at) * evaluate(right, at);
  return total;
}

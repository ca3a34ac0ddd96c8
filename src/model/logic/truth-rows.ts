import { ModelError } from "../../errors.js";
import { Collector } from "../algebra/collector.js";
import { Flat } from "../algebra/expression.js";
import type { Form, Piece } from "../algebra/form.js";
import { formatPiece } from "../algebra/format.js";
import { isWhole } from "../algebra/step.js";
import type { Store } from "../store.js";

/*
 * The bridge from truths to rows. A truth is a binary column t that may be 1 only where its statement holds.
 *
 * - holds(p ≥ 0, …) gives the indicator "p ≥ 0 if t = 1" for each part.
 * - allDifferent(a, …) gives each term a binary b for each of its values v, with Σ b = 1 and a = Σ v b. At t = 1, each value
 *   is taken at most once. Equal terms share their binaries, as the cells of a sudoku do. Where the terms have too many
 *   values, each pair gives holds(a − a′ ≥ 1) + holds(a′ − a ≥ 1) ≥ t.
 */

/** Terms get a binary for each value if they have at most this many values for each term, and some more. */
const MOST_VALUES = { perTerm: 10, more: 20 };

export interface TruthRow {
  readonly form: Form;
  readonly lower: number;
  readonly upper: number;
  /** Whether it need hold only if the truth's column is 1. */
  readonly isConditional?: true;
}

/** The rows of the truths of one compiled problem. */
export class TruthRows {
  private readonly known = new Map<Piece, readonly TruthRow[]>();
  private readonly binariesByTerm = new Map<string, Map<number, Piece>>();

  /** With `forAnyBounds`, the rows stay right if the bounds of variables are widened. */
  constructor(
    private readonly store: Store,
    private readonly forAnyBounds: boolean,
  ) {}

  of(piece: Piece): readonly TruthRow[] {
    const rows =
      this.known.get(piece) ??
      (piece.truth === "allDifferent"
        ? this.allDifferent(piece)
        : piece.parts.map((form): TruthRow => ({ form, lower: 0, upper: Infinity, isConditional: true })));
    this.known.set(piece, rows);
    return rows;
  }

  private allDifferent(piece: Piece): TruthRow[] {
    const { store } = this;
    const { parts } = piece;
    if (!parts.every((part) => !part.pieces && isWhole(store, part))) {
      throw new ModelError(`${formatPiece(piece, store)} needs integer variables, but one of them is now continuous.`);
    }
    const most = MOST_VALUES.perTerm * parts.length + MOST_VALUES.more;
    const ranges = parts.map((part) => this.rangeOf(part));
    if (this.forAnyBounds || !ranges.every(([from, to]) => from <= to && to - from < most)) return byPairs(piece);
    const takers = new Map<number, Map<Piece, number>>();
    parts.forEach((part, k) => {
      for (const [own, binary] of this.binariesOf({ ...part, constant: 0 }, ranges[k])) {
        const sharing = takers.get(own + part.constant) ?? new Map<Piece, number>();
        takers.set(own + part.constant, sharing.set(binary, (sharing.get(binary) ?? 0) + 1));
      }
    });
    // A value with one taker needs no row, but only a binary that is in a row gets its column.
    return [...takers.values()].map((sharing) => {
      const count = [...sharing.values()].reduce((total, weight) => total + weight);
      return { form: formOf([...sharing, [piece, count - 1]]), lower: -Infinity, upper: count };
    });
  }

  /** The binaries of a term, by its values. The first of them brings the two rows that tie them to it. */
  private binariesOf(term: Form, [from, to]: readonly [number, number]): Map<number, Piece> {
    const key = `${Array.from(term.columns).join()} ${Array.from(term.coefficients).join()}`;
    const binaries = this.binariesByTerm.get(key) ?? new Map<number, Piece>();
    if (binaries.size > 0) return binaries;
    for (let value = from; value <= to; value++) {
      const binary = truthOf([difference(term, formOf([]), value), difference(formOf([]), term, -value)]);
      binaries.set(value, binary);
      this.known.set(binary, []);
    }
    const all = [...binaries.values()];
    const { pieces } = formOf(all.map((binary, k) => [binary, -k]));
    this.known.set(all[0], [
      { form: formOf(all.map((binary) => [binary, 1])), lower: 1, upper: 1 },
      { form: { ...term, pieces }, lower: from, upper: from },
    ]);
    this.binariesByTerm.set(key, binaries);
    return binaries;
  }

  /** The least and the greatest value of a term, without its constant. */
  private rangeOf({ columns, coefficients }: Form): [number, number] {
    const { store } = this;
    const range: [number, number] = [0, 0];
    for (let k = 0; k < columns.length; k++) {
      if (coefficients[k] === 0) continue;
      const j = columns[k];
      const values = [Math.ceil(store.lower.data[j] - SLACK), Math.floor(store.upper.data[j] + SLACK)];
      const ends = [...values, ...(store.mayBeZero(j) ? [0] : [])].map((value) => coefficients[k] * value);
      range[0] += Math.min(...ends);
      range[1] += Math.max(...ends);
    }
    return range;
  }
}

/** A bound that misses a whole number by round-off still admits it. */
const SLACK = 1e-6;

function byPairs(piece: Piece): TruthRow[] {
  return piece.parts.flatMap((a, k) =>
    piece.parts.slice(k + 1).map((b) => {
      const [above, below] = [truthOf([difference(a, b, 1)]), truthOf([difference(b, a, 1)])];
      const pieces = new Map([above, below].map((either) => [either, 1])).set(piece, -1);
      return { form: formOf(pieces), lower: 0, upper: Infinity };
    }),
  );
}

/** a − b − margin */
function difference(a: Form, b: Form, margin: number): Form {
  const { constant, columns, coefficients } = new Collector(
    new Flat(a.constant - margin, a).minus(new Flat(b.constant, b)),
  );
  return { constant, columns, coefficients };
}

function truthOf(parts: Form[]): Piece {
  return { sign: -1, truth: "holds", parts, operands: parts, keepsSign: false, serial: 0, name: "holds" };
}

function formOf(pieces: Iterable<readonly [Piece, number]>): Form {
  return { constant: 0, columns: [], coefficients: [], pieces: new Map(pieces) };
}

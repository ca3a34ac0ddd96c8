import { ModelError } from "../../errors.js";
import { isList, refuseExtra } from "../../schema/calls.js";
import { itemsOf } from "../interop/lists.js";
import { requireKnownOptions } from "../options.js";
import { type Breakpoint, curveAt, segmentsThrough } from "./curve.js";
import { brief, type Expression, Flat, type Operand, toExpression } from "./expression.js";
import type { Piece } from "./form.js";
import { formatPiece, formatValue } from "./format.js";
import { flatten } from "./pieces.js";

/** What `piecewise` takes after its breakpoints. */
export interface PiecewiseOptions {
  /** Whether the end segments go on beyond the outer breakpoints. By default the argument must stay between those. */
  readonly extend?: boolean | "left" | "right";
  /** What it is called in printing, messages and model files. */
  readonly name?: string;
}

const EXTENSIONS: readonly unknown[] = [true, false, "left", "right"];

/**
 * The function of `argument` that joins the breakpoints [x, y] by straight lines. Their x must not decrease; where one
 * repeats, the function jumps, and may take either value. It needs integers only where it bends against its use.
 *
 * @example
 * const cost = piecewise(order, [[0, 0], [200, 2000], [500, 4100]]); // 10 each, and 7 beyond 200
 */
export function piecewise(
  argument: Operand,
  breakpoints: Iterable<readonly number[]>,
  options: PiecewiseOptions = {},
): Expression {
  refuseExtra("piecewise", arguments, 3);
  if (Array.isArray(options)) throw new ModelError("piecewise takes one list of pairs [x, y], and not a list of each.");
  requireKnownOptions(options, ["extend", "name"], "piecewise");
  const { extend = false, name = "piecewise" } = options;
  const inner = toExpression(argument, name);
  const refuse = (fault: string): never => {
    throw new ModelError(`${name}(${brief(inner)}) ${fault}.`);
  };
  if (!EXTENSIONS.includes(extend))
    refuse(`takes true, false, "left" or "right" to extend, not ${formatValue(extend)}`);
  const points = readBreakpoints(breakpoints, refuse);
  const [left, right] = ["left", "right"].map((end) => extend === true || extend === end);
  const last = points.length - 1;
  if (left && points[0][0] === points[1][0]) refuse("starts with a jump, so it has no slope to extend to the left");
  if (right && points[last - 1][0] === points[last][0])
    refuse("ends with a jump, so it has no slope to extend to the right");
  const segments = segmentsThrough(points, left, right);
  if (!segments.every(({ slope }) => Number.isFinite(slope))) refuse("has a slope that overflows");

  const form = flatten(name, inner);
  const { store } = inner;
  if (!store) {
    const value = curveAt(segments, form.constant);
    return Number.isNaN(value) ? refuse(`is defined only from ${points[0][0]} to ${points[last][0]}`) : new Flat(value);
  }
  for (const piece of form.pieces?.keys() ?? []) {
    if (piece.segments) continue;
    const bound = piece.sign > 0 ? "above" : "below";
    refuse(`takes a linear argument; give it a variable that is held ${bound} ${formatPiece(piece, store)}`);
  }
  const parts = [form];
  const piece: Piece = {
    sign: 0,
    segments,
    parts,
    keepsSign: false,
    serial: store.pieceCount++,
    name,
    operands: parts,
  };
  return new Flat(0, { columns: [], coefficients: [], pieces: new Map([[piece, 1]]) }, store);
}

function readBreakpoints(given: unknown, refuse: (fault: string) => never): Breakpoint[] {
  if (!isList(given)) refuse(`needs a list of breakpoints [x, y], not ${formatValue(given)}`);
  const points: Breakpoint[] = [];
  for (const point of itemsOf(given)) {
    if (!Array.isArray(point) || point.length !== 2 || !point.every(Number.isFinite)) {
      refuse(`needs two finite numbers [x, y] as breakpoint ${points.length}, not ${formatValue(point)}`);
    }
    const [x, y] = point as number[];
    const before = points.at(-1)?.[0] ?? x;
    if (x < before) refuse(`needs its breakpoints in order of x, but ${x} follows ${before}`);
    points.push([x, y]);
  }
  if (points.length < 2) refuse(`needs at least two breakpoints, but has ${points.length}`);
  return points;
}

// Takes data with levels and linear terms, and gives the terms whose coefficients are not identified. Each level's own
// constant and curves absorb what they can, so a coefficient rests on what those leave of its term, over all levels.
import { addMultiple, dot, gather, indicesWhere, rescale } from "../../numeric/vectors.js";
import { anchorsOf } from "../function/linear-terms.js";
import { positionsByCode, type RowGroups } from "../problem/levels.js";
import { describeShape } from "../problem/shape.js";
import { jointColumns, termColumns } from "../problem/term-shape.js";
import type { ApproximateRequest } from "../result/assemble.js";
import type { FitSummary } from "../result/summary.js";
import { type Feature, hinges, quadratics, scaledColumns } from "./design.js";
import { Gram } from "./gram.js";
import { observedReference } from "./reference.js";
import { ABSORBED } from "./trial-fits.js";
import { COLLINEAR, describeUndetermined } from "./undetermined.js";

/** A function of x of which the earlier ones leave less than this share adds nothing to them. */
const DEPENDENT = 1e-16;

/** The functions that are taken out of the terms in turn: a level's constant, its planes, and its smooth curves. */
type Stages = [constant: Feature[], planes: Feature[], curves: Feature[]];

export function findUndeterminedWithinLevels(
  request: ApproximateRequest,
  { levels, codes }: RowGroups,
): Pick<FitSummary, "undetermined" | "warnings"> & { reference?: number[] } {
  const { data, options } = request;
  const { names, weights } = data;
  const used = indicesWhere(weights.length, (row) => weights[row] > 0);
  const terms = scaledColumns(data.linear, used, options.returns !== "constant").map(({ feature }) =>
    weights.map((weight, row) => (weight > 0 ? feature(row) : 0)),
  );
  const left = [0, 1, 2].map(() => terms.map((term) => new Float64Array(term.length)));
  for (const all of positionsByCode(codes, levels.length)) {
    const rows = all.filter((row) => weights[row] > 0);
    if (rows.length === 0) continue;
    const basis: Float64Array[] = [];
    const rests = terms.map((term) => gather(term, rows));
    stagesOf(request, rows).forEach((features, stage) => {
      const added = extend(basis, features, rows);
      rests.forEach((rest, k) => projectOut(rest, added).forEach((value, i) => (left[stage][k][rows[i]] = value)));
    });
  }
  const [byLevel, byPlanes, byCurves] = left.map((rests) => {
    const features = rests.map((rest) => (row: number) => rest[row]);
    const shares = new Gram(features, used).unexplained(0, terms.length);
    return shares.map((share, k) => ({ share, squares: dot(rests[k], rests[k]) }));
  });

  const [constant, aliased, absorbed]: string[][] = [[], [], []];
  names.linear.forEach((name, k) => {
    const [level, plane, curve] = [byLevel, byPlanes, byCurves].map((stage) => stage[k].share * stage[k].squares);
    if (byLevel[k].squares <= DEPENDENT * dot(terms[k], terms[k])) constant.push(name);
    else if (byLevel[k].share < COLLINEAR.exactly) aliased.push(name);
    else if (plane < COLLINEAR.exactly * Math.max(level, byLevel[k].squares) || curve < ABSORBED * plane)
      absorbed.push(name);
  });
  const found = names.linear.filter((name) => [constant, aliased, absorbed].some((kind) => kind.includes(name)));
  if (found.length === 0) return { warnings: [] };
  const within = `within each level of ${JSON.stringify(names.by)}`;
  const ofX = `a function of ${names.x.join(", ")} that the shape can absorb ${within}`;
  return {
    undetermined: { terms: found, slopes: absorbed.length > 0 },
    warnings: [
      ...describeUndetermined(constant, `constant ${within}`, "the coefficients"),
      ...describeUndetermined(aliased, `collinear with other terms ${within}`, "the coefficients"),
      ...describeUndetermined(absorbed, ofX, "coefficients and slopes"),
    ],
    reference: observedReference(data, anchorsOf(data).mean, found),
  };
}

function stagesOf({ data, options }: ApproximateRequest, rows: Int32Array): Stages {
  const { lower, upper, throughOrigin } = describeShape(options, data.names.x);
  const columns = scaledColumns(data.x, rows, !throughOrigin).map(({ feature }) => feature);
  const free = columns.filter((_, k) => lower[k] < upper[k]);
  if (throughOrigin) return [[], free, []];
  const joint = jointColumns(data.names.x, termColumns(options, data.names.x));
  const [ofF, apart] = [true, false].map((isOfF) => free.filter((x) => joint.includes(columns.indexOf(x)) === isOfF));
  // At most half of the spare rows go to curves, since enough of those would reproduce any term.
  const room =
    options.planes === 1 ? 0 : Math.max(0, Math.floor((rows.length - free.length - data.linear.width - 1) / 2) - 1);
  const curved = [...quadratics(ofF), ...apart.flatMap((x) => quadratics([x]))].slice(0, room);
  return [[() => 1], free, [...curved, ...hinges(free, rows, room - curved.length)]];
}

/** Adds to an orthonormal basis what some features have beyond it, and returns the new vectors. */
function extend(basis: Float64Array[], features: readonly Feature[], rows: Int32Array): Float64Array[] {
  const known = basis.length;
  for (const feature of features) {
    const vector = Float64Array.from(rows, (row) => feature(row));
    const before = dot(vector, vector);
    const after = dot(projectOut(vector, basis), vector);
    if (after > DEPENDENT * before) basis.push(rescale(vector, 1 / Math.sqrt(after)));
  }
  return basis.slice(known);
}

/** In place. */
function projectOut(vector: Float64Array, basis: readonly Float64Array[]): Float64Array {
  for (const axis of basis) addMultiple(vector, -dot(axis, vector), axis);
  return vector;
}

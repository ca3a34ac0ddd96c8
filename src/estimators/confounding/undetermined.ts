// Takes a fit with linear terms, and gives those whose coefficients are not identified. In y = f(x) + βᵀz, the data
// determines β only as far as z varies apart from x and from its other columns (Robinson 1988).
import { indicesWhere } from "../../numeric/vectors.js";
import { withPredictors } from "../problem/observations.js";
import { describeShape } from "../problem/shape.js";
import { jointColumns, termColumns } from "../problem/term-shape.js";
import type { ApproximateRequest, FitRequest } from "../result/assemble.js";
import type { Fit } from "../result/summarized-fit.js";
import type { FitStatus, FitSummary } from "../result/summary.js";
import { type Feature, hinges, quadratics, scaledColumns } from "./design.js";
import { Gram } from "./gram.js";
import { ABSORBED, followsNoise, hasShape } from "./trial-fits.js";

/**
 * A term is collinear if other columns leave a share `exactly` of it. If they leave `nearly`, as they do of a rounded
 * copy, its coefficient must stand so many standard errors from zero.
 */
export const COLLINEAR = { exactly: 1e-8, nearly: 1e-4, standardErrors: 4 };
/** Where smooth functions leave less than this share of a term, a convex and a concave fit of it are tried. */
const SUSPECT = 0.25;
const LISTED_TERMS = 12;
const SHAPELESS =
  "with such a term the fit can bend either way and follows the noise, so its error is too small and no coefficient is determined";

/** The linear terms whose coefficients are arbitrary, with a warning that names them. */
export async function findUndetermined(
  request: ApproximateRequest,
  fit: Fit<FitStatus>,
): Promise<Pick<FitSummary, "undetermined" | "warnings">> {
  const { data, options } = request;
  const rows = indicesWhere(data.y.length, (row) => data.weights[row] > 0);
  const { lower, upper, throughOrigin } = describeShape(options, data.names.x);
  const isMultiplicative = options.error === "multiplicative";
  const hasLevel = isMultiplicative || !throughOrigin;
  // A constant factor keeps a plane through the origin, but no other function of x does.
  const isFree = (_: unknown, k: number): boolean => lower[k] < upper[k] && !(isMultiplicative && throughOrigin);
  const x = scaledColumns(data.x, rows, hasLevel).flatMap((column, k) => (isFree(column, k) ? column.feature : []));
  const terms = scaledColumns(data.linear, rows, hasLevel);
  const level: Feature[] = hasLevel ? [() => 1] : [];
  const affine = [...level, ...x];
  // At most half of the spare degrees of freedom go to functions of x, since enough of those would reproduce any term.
  const room = options.planes === 1 ? 0 : Math.max(0, Math.floor((rows.length - affine.length - terms.length) / 2) - 1);
  const curved = quadratics(x).slice(0, room);
  const quadratic = [...affine, ...curved];
  const smooth = [...quadratic, ...hinges(x, rows, room - curved.length)];
  const gram = new Gram([...smooth, ...terms.map(({ feature }) => feature)], rows);
  const [byTerms, byPlane, byQuadratic, bySmooth] = [level, affine, quadratic, smooth].map(({ length }) =>
    gram.unexplained(length, terms.length),
  );

  function isCollinear(shares: readonly number[], k: number): boolean {
    const left = Math.sqrt(shares[k] * gram.sumOfSquares(smooth.length + k)) * terms[k].unit;
    const isClear = Math.abs(fit.coefficients[k]) * left > COLLINEAR.standardErrors * noiseOf(fit);
    return shares[k] < COLLINEAR.exactly || (shares[k] < COLLINEAR.nearly && !isClear);
  }
  async function isAbsorbed(k: number): Promise<boolean> {
    if (byQuadratic[k] < ABSORBED * byPlane[k] && !throughOrigin) return true;
    // An indicator has a shape only at an end of x, where a hinge reproduces it exactly.
    const suspect = isIndicator(terms[k].feature, rows) ? ABSORBED : SUSPECT;
    return bySmooth[k] < suspect * byPlane[k] && hasShape(request, rows, k);
  }

  const [aliased, absorbed]: string[][] = [[], []];
  for (const [k, name] of data.names.linear.entries()) {
    if (isCollinear(byTerms, k)) aliased.push(name);
    else if (isCollinear(byPlane, k) || (await isAbsorbed(k))) absorbed.push(name);
  }
  if (aliased.length + absorbed.length === 0) return { warnings: fit.warnings };
  const isShapeless = absorbed.length > 0 && !fit.terms && (await followsNoise(request));
  const found = data.names.linear.filter((name) => isShapeless || aliased.includes(name) || absorbed.includes(name));
  const warnings = [
    ...describeUndetermined(aliased, "constant or collinear with other terms", "the coefficients"),
    ...describeUndetermined(
      absorbed,
      `a function of ${data.names.x.join(", ")} that the shape can absorb`,
      "coefficients and slopes",
    ),
  ];
  if (isShapeless) warnings.push(SHAPELESS);
  return { undetermined: { terms: found, slopes: absorbed.length > 0 }, warnings: [...warnings, ...fit.warnings] };
}

/** The noise of a row, on the scale of the coefficients. A link's slope is about the inverse of the variance. */
function noiseOf({ accuracy, link }: Fit<FitStatus>): number {
  const rmse = accuracy?.rmse ?? 0;
  return link ? 1 / rmse : rmse;
}

function isIndicator(term: Feature, rows: Int32Array): boolean {
  return new Set(Array.from(rows, (row) => term(row))).size <= 2;
}

export function describeUndetermined(terms: readonly string[], cause: string, figures: string): string[] {
  if (terms.length === 0) return [];
  const rest = terms.length - LISTED_TERMS;
  const names = terms.slice(0, LISTED_TERMS).map((term) => JSON.stringify(term));
  const listed = names.join(", ") + (rest > 0 ? ` and ${rest} more` : "");
  const subject = terms.length > 1 ? `each of the linear terms ${listed}` : `the linear term ${listed}`;
  const advice = terms.length > 1 ? "leave one out" : "leave it out";
  return [`${subject} is ${cause}, so the data does not determine ${figures}; ${advice}`];
}

/**
 * The linear terms whose coefficients are arbitrary in a fit that has terms with shapes. Each of those, and f, is tried
 * alone: a product of two of their columns is a function of x, but not one that the fit can absorb.
 */
export async function findUndeterminedBesideTerms(
  request: FitRequest,
  fit: Fit<FitStatus>,
): Promise<Pick<FitSummary, "undetermined" | "warnings">> {
  const { data, options } = request;
  const terms = termColumns(options, data.names.x);
  const joint = jointColumns(data.names.x, terms);
  const parts = terms.map(({ index }): FitRequest => ({
    ...request,
    data: withPredictors(data, [index]),
    options: {},
  }));
  if (joint.length > 0)
    parts.unshift({ ...request, data: withPredictors(data, joint), options: { ...options, terms: undefined } });

  const found = [];
  for (const part of parts) found.push(await findUndetermined(part, fit));
  const named = found.flatMap(({ undetermined }) => undetermined?.terms ?? []);
  if (named.length === 0) return { warnings: fit.warnings };
  return {
    undetermined: {
      terms: data.names.linear.filter((name) => named.includes(name)),
      slopes: found.some(({ undetermined }) => undetermined?.slopes),
    },
    warnings: [...new Set(found.flatMap(({ warnings }) => warnings))],
  };
}

import { type Expression, type Operand, sum } from "../../../model/algebra/expression.js";
import { dot } from "../../../model/algebra/products.js";
import type { Family } from "../../../model/family.js";
import { type Constraint, Model } from "../../../model/model.js";
import { expr, relation } from "../../../model/templates/tags.js";
import { type LossPiece, weighted } from "../../problem/pieces.js";
import type { Regression } from "../../problem/regression.js";

/** Formulation (3) or (5), with its variables. */
export interface PrimalModel {
  /** The program, ready to extend and solve. */
  readonly model: Model;
  /** The fitted value at each point. */
  readonly g: Family<[point: number]>;
  /** The subgradient at each point. */
  readonly xi: Family<[point: number, column: number]>;
  /** The coefficients of the linear terms. */
  readonly beta: Family<[term: number]>;
}

/** Formulation (4), with its variables. */
export interface DualModel {
  /** The program, with one block for each point. */
  readonly model: Model;
  /** The multiplier of the constraint between two points, which is a flow from one to the other. */
  readonly s: Family<[from: number, to: number]>;
  /** The multiplier of a row. It is one variable, or for an expectile the sum of its two halves. */
  readonly t: readonly Expression[];
  /** The first constraint of (4), for each point, and then Zᵀt = 0. Their duals are g and the linear coefficients. */
  readonly links: readonly Constraint[];
}

/**
 *     min  Σ w_i loss(Y_i − g_i)   subject to   g_j ≥ g_i + ξ_iᵀ(X_j − X_i)  for all i ≠ j
 *
 * Those constraints come first, in the order of i and then j. Under constant returns, the place of j = i holds
 * g_i = ξ_iᵀX_i.
 */
export function statePrimal(regression: Regression): PrimalModel {
  const { siteCount: n, sites, site, multiples, y, weights, linear, loss, shape } = regression;
  const model = new Model();
  const g = model.variables("g", [n]);
  const xi = model.variables("xi", [n, sites.width], {
    lower: (_, k) => shape.lower[k],
    upper: (_, k) => shape.upper[k],
  });
  const beta = model.variables("beta", [linear.width]);

  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      if (j === i && !shape.throughOrigin) continue;
      const rise = sum(sites.width, (k) => xi.at(i, k).times(offset(regression, i, j, k)));
      if (j === i) model.constrain(relation`-${g.at(i)} = ${rise}`);
      else if (shape.sign > 0) model.constrain(relation`${g.at(j)} >= ${g.at(i)} + ${rise}`);
      else model.constrain(relation`${g.at(j)} <= ${g.at(i)} + ${rise}`);
    }
  }
  const residuals = Array.from(y, (response, i) => {
    const z = linear.values.subarray(i * linear.width, (i + 1) * linear.width);
    return expr`${response} - (${multiples?.[i] ?? 1} ${g.at(site[i])} + ${dot(z, beta)})`;
  });
  model.minimize(sum(loss.pieces, (piece, index) => primalLoss(model, piece, index, residuals, weights)));
  return { model, g, xi, beta };
}

/** A residual is p − m, charged by the piece's slopes, plus a remainder that is charged quadratically or must be zero. */
function primalLoss(
  model: Model,
  piece: LossPiece,
  index: number,
  residuals: Expression[],
  weights: Float64Array,
): Expression {
  const part = (name: string, slope: number): Family<[number]> | undefined =>
    Number.isFinite(slope) ? model.variables(name + suffix(index), [residuals.length], { lower: 0 }) : undefined;
  const p = part("p", piece.upper);
  const m = part("m", piece.lower);
  return sum(residuals, (residual, i) => {
    const { lower, upper, curvature } = weighted(piece, weights[i]);
    const remainder = expr`${residual} - ${p?.at(i) ?? 0} + ${m?.at(i) ?? 0}`;
    if (curvature === 0) model.constrain(remainder.eq(0));
    const quadratic = curvature > 0 ? remainder.square().times(1 / (2 * curvature)) : 0;
    return sum([p?.at(i).times(upper) ?? 0, m?.at(i).times(-lower) ?? 0, quadratic]);
  });
}

/**
 *     max  Yᵀt   subject to   t_i = Σ_j s_ij − Σ_j s_ji,   Σ_j s_ij (X_j − X_i) = 0  (block i),   −1 ≤ t ≤ 1,  s ≥ 0
 *
 * That is (4) for LAD. A bound on a slope lets a block's row be violated, at the price of that bound.
 * Under constant returns, s_ii is a flow of either sign from point i to the origin.
 */
export function stateDual(regression: Regression): DualModel {
  const { siteCount: n, sites, shape } = regression;
  const model = new Model();
  const toOrigin = shape.throughOrigin ? Infinity : 0;
  const s = model.variables("s", [n, n], {
    lower: (i, j) => (i === j ? 0 - toOrigin : 0),
    upper: (i, j) => (i === j ? toOrigin : Infinity),
  });
  const outflow = (i: number): Expression =>
    sum(n, (j) => (j === i && shape.throughOrigin ? s.at(i, i) : s.at(i, j).minus(s.at(j, i)))).times(shape.sign);
  const { t, links, objective } = stateLinks(model, regression, outflow);

  const charges: Expression[] = [];
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < sites.width; k++) {
      let moment = sum(n, (j) => s.at(i, j).times(shape.sign * offset(regression, i, j, k)));
      for (const [name, side, bound] of [
        ["over", 1, shape.upper[k]],
        ["under", -1, shape.lower[k]],
      ] as const) {
        if (!Number.isFinite(bound)) continue;
        const slack = model.variable(`${name}[${i},${k}]`, { lower: 0 }).times(side);
        moment = moment.plus(slack);
        charges.push(slack.times(bound));
      }
      model.constrain(moment.eq(0), { name: `balance[${i},${k}]`, block: i });
    }
  }
  model.maximize(objective.minus(sum(charges)));
  return { model, s, t, links };
}

/**
 * The part of (4) outside its blocks: t, the rows that link it to each block's net outflow, and the objective.
 * The variables come piece by piece.
 */
function stateLinks(
  model: Model,
  { siteCount, site, multiples, y, weights, linear, loss }: Regression,
  outflow: (site: number) => Operand,
): Pick<DualModel, "t" | "links"> & { objective: Expression } {
  const parts = loss.pieces.map(({ lower, upper }, index) =>
    model.variables(`t${suffix(index)}`, [y.length], {
      lower: (i) => lower * weights[i],
      upper: (i) => upper * weights[i],
    }),
  );
  const t = Array.from(y, (_, i) => (parts.length === 1 ? parts[0].at(i) : sum(parts, (part) => part.at(i))));

  const pulls = multiples ? t.map((multiplier, i) => multiplier.times(multiples[i])) : t;
  const links: Constraint[] = [];
  for (let point = 0, i = 0; point < siteCount; point++) {
    let total = pulls[i++];
    while (i < site.length && site[i] === point) total = total.plus(pulls[i++]);
    links.push(model.constrain(total.eq(outflow(point))));
  }
  for (let k = 0; k < linear.width; k++) {
    links.push(model.constrain(sum(t, (multiplier, i) => multiplier.times(linear.values[i * linear.width + k])).eq(0)));
  }
  const conjugates = sum(loss.pieces, ({ curvature }, index) =>
    curvature > 0 ? sum(parts[index], (part, i) => part.square().times(curvature / (2 * weights[i]))) : 0,
  );
  return { t, links, objective: dot(y, t).minus(conjugates) };
}

/** Component k of X_j − X_i. Under constant returns, j = i stands for the origin. */
function offset({ sites: { width, values }, shape }: Regression, i: number, j: number, k: number): number {
  return (j === i && shape.throughOrigin ? 0 : values[j * width + k]) - values[i * width + k];
}

function suffix(piece: number): string {
  return piece === 0 ? "" : String(piece + 1);
}

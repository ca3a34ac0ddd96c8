import {
  efficiencyOf,
  frontierKind,
  type FrontierKind,
  frontierSide,
  toFrontier,
  type WithEfficiency,
} from "../result/efficiency.js";
import { expectedInefficiency } from "./composite-error.js";

/** One row's frontier, expected inefficiency and score. */
export interface UnitEfficiency {
  readonly frontier: number;
  readonly inefficiency: number;
  readonly score: number | null;
}

/** A response less a fitted value, on the scale of the error, and signed so that inefficiency lowers it. */
export function signedResidual(kind: FrontierKind, { error }: WithEfficiency, y: number, fitted: number): number {
  return frontierSide(kind) * (error === "multiplicative" ? Math.log(y / fitted) : y - fitted);
}

/** The score compares the frontier with what the unit would produce or spend but for noise. */
export function unitEfficiency(fit: WithEfficiency, y: number, fitted: number): UnitEfficiency {
  const kind = frontierKind(fit);
  const frontier = toFrontier(fit, fitted);
  const inefficiency = expectedInefficiency(efficiencyOf(fit), signedResidual(kind, fit, y, frontier));
  const isLogged = fit.names.encodings?.some(({ column, kind }) => column === fit.names.y && kind === "log");
  const shortfall = inefficiency / frontier;
  const additive = kind === "production" ? Math.max(0, 1 - shortfall) : 1 / (1 + shortfall);
  const score = isLogged || fit.error === "multiplicative" ? Math.exp(-inefficiency) : additive;
  return { frontier, inefficiency, score: isLogged || frontier > 0 ? score : null };
}

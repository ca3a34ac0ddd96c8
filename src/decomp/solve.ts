import { refuseUnsupported } from "../backends/bridges.js";
import { Clock } from "../backends/clock.js";
import { loadBackend } from "../backends/registry.js";
import type { Result } from "../backends/result.js";
import { checkOptions, type DirectOptions, solveDirect } from "../backends/solve.js";
import { UnsupportedError } from "../errors.js";
import { compile } from "../model/compile.js";
import type { Model } from "../model/model.js";
import type { Problem } from "../model/problem.js";
import { checkDecomposeOptions, type DecomposeOptions } from "./options.js";
import { type Recovered, recoverLimit, recoverOptimum } from "./recover.js";
import { withSecondOpinion } from "./second-opinion.js";
import { transform } from "./transform.js";
import { runTwoPhases } from "./two-phases.js";
import { workingForm } from "./working-form.js";

const DEFAULT_GAP = 1e-8;

export interface SolveOptions extends DirectOptions {
  /** Solve an LP by Dantzig–Wolfe decomposition along the blocks of its constraints. */
  readonly decompose?: boolean | DecomposeOptions;
}

/** The result of a direct solve, and what a decomposition adds to it. */
export type DecomposedResult = Recovered & {
  /** How often the master was solved, in both phases. */
  readonly rounds: number;
  /** How many columns were generated. */
  readonly columns: number;
  /** The best Lagrangian bound: no feasible point has a better objective. It may be infinite. */
  readonly bound: number;
};

/** Solves a model on one backend, whole or by decomposition. Every "optimal" is verified against the model. */
export function solve(
  model: Model,
  options: SolveOptions & { readonly decompose: true | DecomposeOptions },
): Promise<DecomposedResult>;
export function solve(model: Model, options?: SolveOptions & { readonly decompose?: false }): Promise<Result>;
export function solve(model: Model, options?: SolveOptions): Promise<Result | DecomposedResult>;
export async function solve(model: Model, options: SolveOptions = {}): Promise<Result | DecomposedResult> {
  checkOptions(options, ["decompose"]);
  const { decompose = false, ...direct } = options;
  if (decompose === false) return solveDirect(model, direct);
  return solveDecomposed(model, direct, decompose === true ? {} : decompose);
}

async function solveDecomposed(
  model: Model,
  direct: DirectOptions,
  options: DecomposeOptions,
): Promise<DecomposedResult> {
  checkDecomposeOptions(options);
  const { stabilization = "smoothing", gap = DEFAULT_GAP, maxRounds, onProgress } = options;
  const { backend: choice = "highs", ...settings } = direct;
  const problem = compile(model);
  requireLinear(model, problem);
  const backend = withSecondOpinion(await loadBackend(choice));
  const clock = new Clock(settings);
  // Users' pricers work in the model's own units.
  const working = workingForm(problem, !options.pricers && !options.implicitBlocks);
  const form = transform(model, working, options, { backend, settings, clock });
  refuseUnsupported(backend, form.master, settings);
  try {
    const run = await runTwoPhases(form, {
      backend,
      settings,
      clock,
      stabilization,
      gap,
      maxRounds,
      onRound(phase, { round, lower, upper, gap, columns }) {
        const [objective, bound] = [working.objective(upper), working.objective(lower)];
        onProgress?.({ phase, round, objective, bound, gap, columns, seconds: clock.seconds });
      },
    });
    const { status, best, center } = run;
    const report = { rounds: run.round, columns: run.columns, bound: working.objective(run.lower), weights: new Map() };
    if (status === "infeasible" || status === "unbounded") return { ...report, status };

    const certificate = status !== "limit" && best && center && (await form.certify(best, center));
    const optimum = certificate ? recoverOptimum(model, working, certificate) : "it reached no optimum";
    if (typeof optimum !== "string") return { ...report, ...optimum };
    if (status === "limit" || clock.expired || (status === "converged" && gap > DEFAULT_GAP)) {
      return { ...report, ...recoverLimit(model, working, best && form.expand(best)) };
    }
    const message = `Decomposition on the ${backend.name} backend found no answer that passes verification: ${optimum}.`;
    return { ...report, status: "failure", message };
  } finally {
    form.dispose();
  }
}

function requireLinear({ store }: Model, { hessian, integer }: Problem): void {
  if (hessian) throw new UnsupportedError("Decomposition needs a linear objective; solve this model directly.");
  if (!integer) return;
  throw new UnsupportedError(
    `Decomposition needs continuous variables, but ${store.columnName(integer.indexOf(1))} is an integer; ` +
      "relax the model, or solve it directly.",
  );
}

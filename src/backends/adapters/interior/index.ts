import { InputError } from "../../../errors.js";
import type { Columns, Problem } from "../../../model/problem.js";
import { Clock } from "../../../numeric/clock.js";
import { concat, filled, gather } from "../../../numeric/vectors.js";
import type { Backend, Outcome, Session, Settings } from "../../backend.js";
import { EditableProblem, remainingIndices } from "../../sessions/editable-problem.js";
import { interiorKernel, Newton } from "./newton.js";
import { followCentralPath } from "./predictor-corrector.js";
import { type PrimalDual, StandardForm } from "./standard-form.js";
import { coldStart, warmStart } from "./start.js";
import type { PathEnd } from "./termination.js";

/** A matrix with this many entries repays the start of a thread. */
const LARGE = 20_000;

/** The project's own solver: an interior-point method for LPs and convex QPs, on a supernodal sparse factorization. */
export const interior: Backend = {
  name: "interior",
  capabilities: { integers: false, quadratic: true, bounds: true, duals: true, algorithms: ["ipm"] },
  solve: (problem, settings) => solveFrom(interiorKernel, undefined, problem, settings),
  open: (problem) => Promise.resolve(new InteriorSession(problem)),
};

class InteriorSession extends EditableProblem implements Session {
  private last: PrimalDual | undefined;
  private readonly kernel = interiorKernel.lease();

  override addColumns(columns: Columns): void {
    super.addColumns(columns);
    this.last &&= { ...this.last, values: concat(this.last.values, filled(columns.cost.length, 0)) };
  }

  override removeColumns(indices: Int32Array): void {
    super.removeColumns(indices);
    const { last } = this;
    this.last = last && { ...last, values: gather(last.values, remainingIndices(last.values.length, indices)) };
  }

  async solve(settings: Settings): Promise<Outcome> {
    const { values = this.last?.values, feasibleDuals: duals = this.last?.duals } = settings.master ?? {};
    const outcome = await solveFrom(this.kernel, values && duals && { values, duals }, this.problem, settings);
    this.last = outcome.status === "optimal" ? outcome : undefined;
    return outcome;
  }

  dispose(): void {
    this.last = undefined;
    this.kernel.end();
  }
}

type InteriorOutcome =
  | { status: "infeasible" }
  | { status: "limit" }
  | ({ status: "optimal" | "undecided" | "limit" } & PrimalDual & { leverage?: Float64Array });

async function solveFrom(
  kernel: Pick<typeof interiorKernel, "use">,
  earlier: PrimalDual | undefined,
  problem: Problem,
  settings: Settings,
): Promise<InteriorOutcome> {
  const [option] = Object.keys(settings.native ?? {});
  if (option !== undefined)
    throw new InputError(`the interior backend has no native options, but "${option}" was given`);
  if (crosses(problem.lower, problem.upper) || crosses(problem.rowLower, problem.rowUpper))
    return { status: "infeasible" };

  const clock = new Clock(settings);
  const form = new StandardForm(problem);
  await clock.pause();
  return kernel.use(
    async (workspace): Promise<InteriorOutcome> => {
      const isExact = settings.precise === true || !(settings.absoluteGap || settings.master);
      const newton = await Newton.prepare(workspace, form, isExact, clock);
      if (!newton) return { status: "limit" };
      return workspace.withHelpers(() => solveForm(form, newton, earlier, settings, clock));
    },
    { isLarge: problem.matrix.values.length >= LARGE, threads: settings.threads },
  );
}

async function solveForm(
  form: StandardForm,
  newton: Newton,
  earlier: PrimalDual | undefined,
  settings: Settings,
  clock: Clock,
): Promise<InteriorOutcome> {
  const { absoluteGap, master } = settings;
  let run: PathEnd | undefined;
  // The accuracy asked for tells how much is expected to change; without it, a warm start is a poor bet.
  if (earlier && absoluteGap) {
    const start = form.embed(earlier);
    warmStart(form, newton, start, absoluteGap / Math.abs(form.objectiveUnit), master?.feasibleDuals !== undefined);
    run = await followCentralPath(form, newton, settings, clock);
  }
  if (!run || run.status === "undecided") {
    await coldStart(form, newton);
    run = await followCentralPath(form, newton, settings, clock);
  }
  const leverage = master?.wantsLeverage && run.status === "optimal" ? await newton.leverage() : undefined;
  return { status: run.status, ...form.restore(run.x, run.y), ...(leverage && { leverage: form.byColumn(leverage) }) };
}

function crosses(lower: Float64Array, upper: Float64Array): boolean {
  for (let k = 0; k < lower.length; k++) if (lower[k] > upper[k]) return true;
  return false;
}

import type { Solution } from "../../backends/result.js";
import { InputError } from "../../errors.js";
import { count } from "../../io/text/wording.js";
import type { ModelFile } from "../../io/model-file/index.js";
import type { Model } from "../../model/model.js";
import type { PlanningOptions } from "../../planning/options.js";
import { findRepair } from "../../planning/repair.js";
import { solutions } from "../../planning/solutions.js";
import { flagName, type Values } from "../arguments/flags.js";
import { aligned, EXIT, formatNumber, formatSeconds, printJson, printLines } from "../system/output.js";
import { watch } from "../system/watch.js";
import { valuesByName, DIGITS, listValues, PROOF_LINES } from "./report.js";
import type { SOLVE } from "./usage.js";

type Flags = Values<typeof SOLVE.flags>;

/** `--solutions` and `--repair` each take the place of the one solve. */
export function checkPlanningFlags(flags: Flags): void {
  const own = flags.repair ? "repair" : flags.solutions !== undefined && "solutions";
  const other = (["solutions", "out", "blocks", "gap", "fixedDuals"] as const).find(
    (key) => key !== own && flags[key] !== undefined,
  );
  if (own && other) throw new InputError(`give ${flagName(own)} or ${flagName(other)}, not both`);
  if (flags.solutions !== undefined && !(Number.isInteger(flags.solutions) && flags.solutions >= 1)) {
    throw new InputError(`--solutions must be a whole number ≥ 1, not ${flags.solutions}`);
  }
}

export async function listSolutions(
  { model, warnings }: ModelFile,
  flags: Flags,
  log: PlanningOptions["log"],
): Promise<number> {
  const plans: { objective: number; values: Record<string, number> }[] = [];
  const { found, seconds } = await timed(flags, log, async (options, show) => {
    const list = solutions(model, options);
    for await (const plan of list) {
      if (plans.push({ objective: plan.objective, values: valuesOf(model, plan) }) === flags.solutions) break;
      show(`found ${count(plans.length, "solution")}`);
    }
    return list;
  });
  const status = found.status === "limit" ? "limit" : plans.length > 0 ? "optimal" : "infeasible";
  const { proof } = found;
  if (flags.json)
    printJson({ status, complete: found.status === "complete", proof, seconds, solutions: plans, warnings });
  else {
    const rest = { open: "there may be more", complete: "there are no others", limit: "the search was stopped" };
    printLines([
      ...aligned([
        ["status", status],
        ["solutions", `${plans.length}; ${rest[found.status]}`],
        ["proof", proof && PROOF_LINES[proof]],
        ["time", formatSeconds(seconds)],
      ]),
      ...plans.flatMap(({ objective, values }, k) => [
        "",
        `solution ${k + 1}, objective ${formatNumber(objective, DIGITS)}`,
        ...listValues(values),
      ]),
    ]);
  }
  return status === "optimal" ? EXIT.solved : EXIT.noOptimum;
}

export async function repair(
  { model, warnings }: ModelFile,
  flags: Flags,
  log: PlanningOptions["log"],
): Promise<number> {
  const { found, seconds } = await timed(flags, log, (options) => findRepair(model, options));
  const { status, total, plan, proof } = found;
  const violations = found.violations.map(({ constraint, side, amount }) => {
    const bound = constraint[side];
    return {
      constraint: constraint.name,
      side,
      amount,
      bound,
      needed: side === "lower" ? bound - amount : bound + amount,
    };
  });
  if (flags.json) {
    const point = plan ? { total, values: valuesOf(model, plan) } : { total: null, values: null };
    printJson({ status, proof, seconds, violations, ...point, warnings });
  } else {
    const shown = (value: number): string => formatNumber(value, DIGITS);
    const size =
      violations.length > 0 ? `${shown(total)}, in ${count(violations.length, "constraint")}` : "none is needed";
    const changes = violations.map(({ constraint, side, amount, bound, needed }) => {
      return [constraint, `${side} bound from ${shown(bound)} to ${shown(needed)}, by ${shown(amount)}`] as const;
    });
    printLines([
      ...aligned([
        ["status", status],
        ["reason", status === "infeasible" ? "the bounds, types, sets and cones alone cannot hold" : undefined],
        ["violation", plan && size],
        ["proof", proof && PROOF_LINES[proof]],
        ["time", formatSeconds(seconds)],
      ]),
      ...(changes.length > 0 ? ["", ...aligned(changes)] : []),
    ]);
  }
  return status === "optimal" ? EXIT.solved : EXIT.noOptimum;
}

async function timed<Found>(
  { backend, algorithm, timeLimit, threads, confirm }: Flags,
  log: PlanningOptions["log"],
  work: (options: PlanningOptions, show: (state: string) => void) => Promise<Found>,
): Promise<{ found: Found; seconds: number }> {
  const started = performance.now();
  const found = await watch(backend !== "glpk" && backend !== "yalps", ({ signal, show }) =>
    work({ backend, algorithm, timeLimit, threads, confirm, signal, log }, show),
  );
  return { found, seconds: (performance.now() - started) / 1000 };
}

function valuesOf(model: Model, plan: Solution): Record<string, number> {
  return valuesByName(model.listVariables(), (variable) => plan.value(variable));
}

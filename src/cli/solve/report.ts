import { namedCertificate, type Result, solutionOf, type UnverifiedPoint } from "../../backends/result.js";
import type { Attempt } from "../../backends/trace.js";
import { roughly } from "../../backends/verify/names.js";
import type { DecomposedResult } from "../../decomp/result.js";
import type { Model } from "../../model/model.js";
import { aligned, formatGap, formatNumber, formatSeconds } from "../system/output.js";
import { type BlockCounts, describeBlocks } from "./blocks.js";

const MOST_VALUES_SHOWN = 20;
export const DIGITS = 10;

export const PROOF_LINES = {
  verified: "verified in every branch",
  confirmed: "confirmed by a second search, without presolve",
  trusted: "the solver's search is trusted; --confirm gives a second one more time",
};

interface Report {
  readonly status: Result["status"];
  readonly message?: string;
  readonly objective: number | null;
  readonly bound?: number;
  readonly gap?: number;
  readonly proof?: Result["proof"];
  readonly rootBound?: number;
  readonly blocks?: BlockCounts;
  readonly nodes?: number;
  readonly rounds?: number;
  readonly columns?: number;
  readonly backend?: string;
  readonly seconds: number;
  readonly values: Record<string, number> | null;
  readonly duals?: Record<string, number>;
  readonly farkas?: Record<string, number>;
  readonly ray?: Record<string, number>;
  readonly attempts?: readonly Attempt[];
  readonly unverified?: Omit<UnverifiedPoint, "value"> & { readonly values: Record<string, number> };
}

export function valuesByName<Item extends { name: string }>(
  items: Item[],
  read: (item: Item) => number,
): Record<string, number> {
  return Object.fromEntries(items.map((item) => [item.name, read(item)]));
}

export function toReport(
  model: Model,
  result: Result | DecomposedResult,
  priced: Result | undefined,
  { blocks, seconds }: Pick<Report, "blocks" | "seconds">,
): Report {
  const optimum = priced?.status === "optimal" ? priced : undefined;
  const solution = solutionOf(result);
  const point = result.status === "failure" ? result.unverified : undefined;
  return {
    status: result.status,
    message: result.status === "failure" ? result.message : undefined,
    objective: solution?.objective ?? null,
    bound: result.bound,
    gap: result.gap,
    proof: result.proof,
    blocks,
    ...("rounds" in result && {
      rootBound: result.rootBound,
      nodes: result.nodes,
      rounds: result.rounds,
      columns: result.columns,
    }),
    backend: result.backend,
    seconds,
    values: solution ? valuesByName(model.listVariables(), (variable) => solution.value(variable)) : null,
    duals: optimum ? valuesByName(model.listConstraints(), (row) => optimum.dual(row)) : undefined,
    ...namedCertificate(result),
    attempts: result.attempts,
    unverified: point && {
      objective: point.objective,
      violation: point.violation,
      constraint: point.constraint,
      values: valuesByName(model.listVariables(), (variable) => point.value(variable)),
    },
  };
}

export function summarize(report: Report): string[] {
  const { status, message, objective, bound, gap, rounds, columns, backend, seconds, values, attempts = [] } = report;
  const shown = (value?: number | null): string | undefined =>
    typeof value === "number" && Number.isFinite(value) ? formatNumber(value, DIGITS) : undefined;
  const lines = aligned([
    ["status", status],
    ["reason", message],
    ["unverified", report.unverified && describeUnverified(report.unverified)],
    ["objective", shown(objective)],
    ["bound", shown(bound)],
    ["gap", gap !== undefined && gap < Infinity ? formatGap(gap) : undefined],
    ["proof", report.proof && PROOF_LINES[report.proof]],
    ["root bound", shown(report.rootBound)],
    ["blocks", report.blocks && describeBlocks(report.blocks)],
    ["nodes", shown(report.nodes)],
    ["rounds", shown(rounds)],
    ["columns", shown(columns)],
    ["backend", backend],
    ["attempts", describeAttempts(attempts)],
    ["time", formatSeconds(seconds)],
  ]);
  const listed = listValues(values ?? {});
  return listed.length > 0 ? [...lines, "", ...listed] : lines;
}

/** The first of the values that are not zero. */
export function listValues(values: Record<string, number>): string[] {
  const nonzero = Object.entries(values).filter(([, value]) => value !== 0);
  const first = nonzero.slice(0, MOST_VALUES_SHOWN);
  const lines = aligned(first.map(([name, value]) => [name, formatNumber(value, DIGITS)]));
  if (nonzero.length > first.length) lines.push(`and ${nonzero.length - first.length} more; --json lists them all`);
  return lines;
}

/** Nothing if the first attempt settled it. */
function describeAttempts(attempts: readonly Attempt[]): string | undefined {
  if (attempts.length <= 1 || attempts[0].accepted) return undefined;
  const decisive = attempts.findLast(({ accepted }) => accepted);
  return `${attempts.length}${decisive ? ` (accepted: ${decisive.method})` : ""}; --verbose shows them`;
}

function describeUnverified({ objective, violation, constraint }: NonNullable<Report["unverified"]>): string {
  const miss = constraint === undefined ? "no constraint" : `${constraint} by ${roughly(violation)}`;
  return `the best point has the objective ${formatNumber(objective, DIGITS)} and violates ${miss}; --json lists it`;
}

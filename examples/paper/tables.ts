import { markdownTable, significant, withError } from "./markdown.js";
import { ESTIMATORS, type Row } from "./rows.js";
import { SYSTEM_NAMES, type SystemName } from "./systems.js";

const DASH = "–";
const TITLES: Readonly<Record<SystemName, string>> = {
  quadratic: "quadratic function",
  inventory: "(Q, r) inventory system",
  tandem: "tandem queue",
};
const COLUMNS = ["1: least squares", "2: simplex", "3: interior point", "4: Dantzig–Wolfe"];

/** The paper's six tables in Markdown, with its figures beside ours. */
export function formatTables(rows: readonly Row[]): string {
  const tables = SYSTEM_NAMES.flatMap((system, index) => {
    const own = rows.filter((row) => row.system === system);
    if (own.length === 0) return [];
    return [
      `### Table ${2 * index + 1}: seconds, ${TITLES[system]}`,
      formatTable(own, (row) => [
        row.seconds === null ? null : significant(row.seconds),
        row.paper.seconds?.toFixed(2),
      ]),
      `### Table ${2 * index + 2}: EIMSE, ${TITLES[system]}`,
      formatTable(own, (row) => [
        row.eimse === null ? null : withError(row.eimse, row.eimseStandardError),
        row.paper.eimse?.toFixed(4),
      ]),
    ];
  });
  const unfinished = rows.flatMap(({ system, n, estimator, unfinished }) =>
    [...new Set(unfinished)].map((reason) => `- ${system}, n = ${n}, estimator ${estimator}: ${reason}`),
  );
  const notes =
    unfinished.length > 0 ? ["Fits that were started and are left out of the means:", unfinished.join("\n")] : [];
  return [legend(rows), ...tables, ...notes].join("\n\n");
}

function legend(rows: readonly Row[]): string {
  const settings = rows.map(
    ({ settings: { machine, seed, timeLimit, budget } }) =>
      `Measured on ${machine}, with seed ${seed}, ${timeLimit} s for a direct fit and a budget of ${budget} s a cell.`,
  );
  return [
    ...new Set(settings),
    "Each cell is a mean, with ± its standard error for EIMSE and the number of replications in brackets.",
    "ᵏ marks a fit by generating knots, and ᵈ least squares by decomposition in place of the direct QP.",
    `A dash (${DASH}) is out of reach: of the time limit here, or of memory in the paper.`,
  ].join("\n");
}

function formatTable(rows: readonly Row[], figures: (row: Row) => [string | null, string | undefined]): string {
  const sizes = [...new Set(rows.map((row) => row.n))].sort((a, b) => a - b);
  const cells = (n: number, estimator: number): string[] => {
    const row = rows.find((each) => each.n === n && each.estimator === estimator);
    if (!row) return [DASH, DASH];
    const [ours, published = DASH] = figures(row);
    return [ours === null ? DASH : `${ours}${mark(row)} [${row.replications}]`, published];
  };
  return markdownTable(
    ["n", ...COLUMNS.flatMap((title) => [title, "paper"])],
    sizes.map((n) => [String(n), ...ESTIMATORS.flatMap((estimator) => cells(n, estimator))]),
  );
}

function mark({ method, estimator }: Row): string {
  return method === "knots" ? "ᵏ" : method === "decomposition" && estimator === 1 ? "ᵈ" : "";
}

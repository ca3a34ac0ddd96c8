import { InputError, UnsupportedError } from "../errors.js";
import { option } from "../schema/mentions.js";
import type { ApproximateOptions } from "./options.js";
import { linkOf } from "./problem/loss.js";
import type { ColumnNames } from "./problem/observations.js";
import { termColumns } from "./problem/term-shape.js";

/** Throws for options that cannot be used together, and says what to do instead. */
export function checkConflicts(options: ApproximateOptions, names: ColumnNames): void {
  checkDeviance(options, names);
  checkFrontier(options, names);
  checkTerms(options, names.x);
  if (names.by !== undefined) checkLevels(options, names.linear.length > 0);
}

/** Throws for an option that does not go with the logistic or Poisson loss, or that only the second has. */
function checkDeviance(options: ApproximateOptions, { y, encodings = [] }: ColumnNames): void {
  const { loss = "", exposure, returns, error, interval, method } = options;
  if (exposure && loss !== "poisson") {
    const shares = loss === "logistic" ? `; for shares, give the trials as ${option("weights")}` : "";
    throw new InputError(`${option("exposure")} applies only with ${option("loss", "poisson")}${shares}`);
  }
  if (!linkOf(options)) return;
  const conflict = [
    returns === "constant" && [option("returns", returns), "the shape holds for a logarithm, which has no origin"],
    error === "multiplicative" && [option("error", error), "the loss itself says how the noise grows"],
    interval !== undefined && [option("interval"), "a new row follows the distribution whose mean is predicted"],
    (method === "primal" || method === "dual") && [option("method", method), "the paper's formulations lack it"],
    encodings.some(({ column, kind }) => column === y && kind === "log") && [
      `${option("log")} of ${JSON.stringify(y)}`,
      "the loss takes the response as it is",
    ],
  ].find((entry) => entry !== false);
  if (conflict) {
    throw new UnsupportedError(`${option("loss", loss)} cannot be combined with ${conflict[0]}; ${conflict[1]}`);
  }
}

/** Throws for an option that does not go with `by`, or with linear terms that its levels share. */
function checkLevels({ efficiency, error, maxSlope, method }: ApproximateOptions, areLinked: boolean): void {
  if (efficiency) {
    throw new UnsupportedError(
      `${option("by")} cannot be combined with ${option("efficiency")}, whose scores compare all rows with one ` +
        "frontier; fit the rows of each level apart",
    );
  }
  const conflict = [
    error === "multiplicative" && [option("error", error), "fit the logarithm of y"],
    maxSlope === "auto" && [option("maxSlope", maxSlope), `give numbers, or use ${option("tune", true)}`],
    (method === "primal" || method === "dual") && [option("method", method), "the paper's formulations have one f"],
  ].find((entry) => entry !== false);
  if (conflict && areLinked) {
    throw new UnsupportedError(
      `${option("by")} with linear terms cannot be combined with ${conflict[0]}; ${conflict[1]}`,
    );
  }
}

/** Throws for an option that does not go with terms, or that describes an f which the terms leave no column. */
function checkTerms(options: ApproximateOptions, columns: readonly string[]): void {
  const terms = termColumns(options, columns);
  const { length } = terms;
  if (length === 0) return;
  const smooth = terms.find(({ shape }) => shape === "smooth");
  if (smooth && !options.tune) {
    throw new InputError(
      `the smooth term ${JSON.stringify(smooth.column)} needs ${option("tune", true)}, which chooses how far it bends; ` +
        "for an exact fit, give it a shape such as increasing or concave",
    );
  }
  const { returns, error, planes, maxSlope, method } = options;
  const conflict = [
    returns === "constant" && [option("returns", returns), "a term has no scale to be proportional to"],
    error === "multiplicative" && [option("error", error), "fit the logarithm of y, whose terms are factors"],
    planes !== undefined && [option("planes"), `for a simpler fit use ${option("tune", true)}`],
    maxSlope === "auto" && [option("maxSlope", maxSlope), `give numbers, or use ${option("tune", true)}`],
    (method === "primal" || method === "dual") && [option("method", method), "the paper's formulations have none"],
  ].find((entry) => entry !== false);
  if (conflict) throw new UnsupportedError(`terms cannot be combined with ${conflict[0]}; ${conflict[1]}`);

  if (length < columns.length) return;
  if (options.efficiency && !options.frontier) {
    throw new InputError(
      `terms alone do not tell the side of a frontier; pass ${option("frontier", "production", "cost")}`,
    );
  }
  const idle = (["shape", "monotone", "maxSlope"] as const).find((name) => options[name] !== undefined);
  if (idle) {
    throw new InputError(
      `${option(idle)} applies to the predictors that are not terms, and there are none; ` +
        `each term has its shape in ${option("terms")}`,
    );
  }
}

/** Throws for options of a frontier that do not go with the others, or with the way a column was encoded. */
function checkFrontier(options: ApproximateOptions, { x, y, encodings = [] }: ColumnNames): void {
  const isMultiplicative = options.error === "multiplicative";
  const isConstant = options.returns === "constant";
  if (isMultiplicative && options.maxSlope === "auto") {
    const search = option("maxSlope", "auto");
    throw new UnsupportedError(`a multiplicative error cannot be combined with ${search}; leave one of them out`);
  }
  if (options.efficiency && options.loss !== "ls") {
    throw new InputError(`efficiency is read from the residuals of least squares, so it needs ${option("loss", "ls")}`);
  }
  if (options.frontier && !options.efficiency) {
    throw new InputError(`${option("frontier")} applies only with ${option("efficiency")}`);
  }
  for (const { column } of encodings.filter(({ kind }) => kind === "log")) {
    if (isMultiplicative && column === y) {
      throw new InputError(`a multiplicative error takes the logarithm of "${y}" itself, so do not log that column`);
    }
    if (isConstant && (column === y || x.includes(column))) {
      throw new InputError(`constant returns hold in the columns' own units, so do not log "${column}"`);
    }
  }
}

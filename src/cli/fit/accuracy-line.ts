import type { Accuracy } from "../../estimators/result/accuracy.js";
import type { SummarizedFit } from "../../estimators/result/summarized-fit.js";
import type { FitStatus } from "../../estimators/result/summary.js";
import { isLogged } from "../../io/table/encode/encoding.js";
import { formatNumber } from "../system/output.js";

export const percent = (share: number): string => `${formatNumber(100 * share, 3)}%`;

/** The mean squared error of a probability is its Brier score. */
function describeDevianceAccuracy({ link }: SummarizedFit<FitStatus>, accuracy: Accuracy): string {
  const { explained, auc, misclassified, dispersion, rmse } = accuracy;
  const figures = [
    explained !== undefined && `${percent(explained)} of the deviance explained`,
    auc !== undefined && `AUC ${formatNumber(auc, 3)}`,
    link === "logit" ? `Brier score ${formatNumber(rmse ** 2, 3)}` : `RMSE ${formatNumber(rmse, 4)}`,
    misclassified !== undefined && `${percent(misclassified)} misclassified`,
    dispersion !== undefined && `dispersion ${formatNumber(dispersion, 3)}`,
  ];
  return figures.filter(Boolean).join(", ");
}

/** The error in the measure that suits the loss. R² judges a fit of the middle, so a quantile or an expectile has none. */
export function describeAccuracy(fit: SummarizedFit<FitStatus>, accuracy: Accuracy | undefined): string | undefined {
  if (!accuracy) return undefined;
  if (fit.link) return describeDevianceAccuracy(fit, accuracy);
  const { names, loss, error, tau = 0.5 } = fit;
  const { rmse, mae, r2 } = accuracy;
  const size = loss === "ls" ? `RMSE ${formatNumber(rmse, 4)}` : `mean absolute error ${formatNumber(mae, 4)}`;
  const scale = error === "multiplicative" || isLogged(names, names.y) ? ` in log(${names.y})` : "";
  return size + scale + (r2 === undefined || tau !== 0.5 ? "" : `, R² ${formatNumber(Number(r2.toFixed(6)), 4)}`);
}

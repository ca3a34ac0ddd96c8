import type { SummarizedFit } from "../../estimators/result/summarized-fit.js";
import type { FitStatus } from "../../estimators/result/summary.js";
import { ForeignFileError, loadFit } from "../../io/saved-fit.js";
import { readFile } from "../system/read-file.js";

/** The saved fit that an operand names. */
export function readFit(path: string): Promise<SummarizedFit<FitStatus>> {
  return readFile(path, (bytes) => {
    try {
      return loadFit<FitStatus>(bytes);
    } catch (error) {
      if (error instanceof ForeignFileError) error.message += "; make one with hullfit fit DATA --out FIT.json";
      throw error;
    }
  });
}

import { type Data, fit, type FitOptions } from "hullfit";

/** The fitted values, from a fit that is proved optimal. */
export async function optimalFit(data: Data, options: FitOptions): Promise<readonly number[]> {
  const { status, gap, fitted } = await fit(data, options);
  if (status !== "optimal") throw new Error(`a fit ended with status ${status}, at a gap of ${gap}`);
  return fitted;
}

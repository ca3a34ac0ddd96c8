import * as t from "io-ts";
import { InputError } from "../errors.js";
import { FUNCTION_DATA, type FunctionData } from "../estimators/function/function-data.js";
import { type FittedTerm, termIndices } from "../estimators/function/terms.js";
import { linkOf } from "../estimators/problem/loss.js";
import { COLUMN_NAMES } from "../estimators/problem/observations.js";
import type * as Public from "../estimators/published.js";
import { frontierKind, usualFrontier } from "../estimators/result/efficiency.js";
import { isWellFormed } from "../estimators/result/band.js";
import { GroupedFit } from "../estimators/result/grouped-fit.js";
import { SummarizedFit } from "../estimators/result/summarized-fit.js";
import { type ExactStatus, type FitStatus, SUMMARY, summaryOf } from "../estimators/result/summary.js";
import { finite } from "../schema/codecs.js";
import { describeFault, pick } from "../schema/record.js";
import { levelsToSave, SAVED_LEVELS } from "./saved-levels.js";
import { encodingsMatch } from "./table/encode/encoding.js";
import { decodeText } from "./text/decode-text.js";

const FORMAT = "hullfit-fit";
/** Each format is the one before with more statuses or optional fields. */
const VERSIONS = [1, 2, 3, 4];
const NEWEST_VERSION = Math.max(...VERSIONS);

/** A file that was never a saved fit, as opposed to a damaged one. */
export class ForeignFileError extends InputError {}

const SavedFit = t.type({ summary: SUMMARY, function: FUNCTION_DATA, levels: SAVED_LEVELS });

/** The oldest format whose readers would open the fit and predict the same. They skip fields that they do not know. */
function versionFor(fit: SummarizedFit<FitStatus>): number {
  if (fit.link || fit.levels || fit.terms?.some(({ shape }) => shape === "smooth")) return 4;
  if (fit.origin || fit.terms || fit.interval || frontierKind(fit) !== usualFrontier(fit.shape)) return 3;
  return fit.status === "approximate" || fit.names.encodings || fit.error === "multiplicative" ? 2 : 1;
}

/**
 * Writes a fit as JSON text, without its fitted values, residuals and certificate. Numbers are written exactly, so a
 * loaded fit predicts the same values.
 *
 * @example
 * ```ts
 * import { fit } from "hullfit";
 * import { loadFit, saveFit } from "hullfit/io";
 *
 * const text = saveFit(await fit({ x: [1, 2, 3, 4], y: [5, 2, 1, 3] }));
 * console.log(loadFit(text).predict([1.5]).toFixed(1)); // 3.5
 * ```
 */
export function saveFit(fit: SummarizedFit<FitStatus>): string {
  const saved = {
    format: FORMAT,
    version: versionFor(fit),
    summary: summaryOf(fit),
    function: pick(fit, FUNCTION_DATA.fields),
    levels: levelsToSave(fit),
  };
  return `${JSON.stringify(saved)}\n`;
}

function damaged(cause: string): InputError {
  return new InputError(`the saved fit is damaged: ${cause}`);
}

function parseEnvelope(text: string): unknown {
  const foreign = new ForeignFileError("this is not a saved fit");
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    if (text.trim() === "") throw damaged("the file is empty");
    const isOurs = text.includes(FORMAT) || `{"format":"${FORMAT}"`.startsWith(text);
    throw isOurs ? damaged("it is cut short or not valid JSON") : foreign;
  }
  if (!t.UnknownRecord.is(parsed) || parsed.format !== FORMAT) throw foreign;
  const { version } = parsed;
  if (VERSIONS.some((known) => known === version)) return parsed;
  if (!finite.is(version) || version < NEWEST_VERSION) throw damaged("it has no valid format version");
  throw new InputError(
    `the fit was saved in format ${version} by a newer hullfit; this one reads up to format ${NEWEST_VERSION}`,
  );
}

function checkSizes({ names, center, coefficients, origin, reference, planes, support }: FunctionData): void {
  if (names.x.length === 0 || planes.length === 0 || support.length === 0) {
    throw damaged("it needs at least one column, one plane and one support point");
  }
  const points = [center, ...planes.map((plane) => plane.slopes), ...support];
  const byTerm = [coefficients, origin, reference].filter((values) => values !== undefined);
  if (
    points.some(({ length }) => length !== names.x.length) ||
    byTerm.some(({ length }) => length !== names.linear.length)
  ) {
    throw damaged("its numbers do not match its column names in length");
  }
  if (names.encodings && !encodingsMatch(names)) throw damaged("its encodings do not match its column names");
}

function checkTerms({ names, error, planes, terms }: FunctionData): void {
  if (!terms) return;
  const places = termIndices({ names, terms });
  if (terms.length === 0 || places.some((place, k) => place <= (places[k - 1] ?? -1))) {
    throw damaged("its terms do not match its column names");
  }
  const isCurve = ({ knots, heights }: FittedTerm): boolean =>
    knots.length > 0 && knots.length === heights.length && knots.every((knot, k) => k === 0 || knot > knots[k - 1]);
  if (!terms.every(isCurve)) throw damaged("each term needs increasing knots, and a height for each");
  if (error === "multiplicative" || planes.some(({ slopes }) => places.some((place) => slopes[place] !== 0))) {
    throw damaged("its terms must add to planes that are level in their columns");
  }
}

function checkLink({ link, error, names }: FunctionData, summary: t.TypeOf<typeof SUMMARY>): void {
  const isLogged = names.encodings?.some(({ column }) => column === names.y);
  if (link !== linkOf(summary) || (link && (error === "multiplicative" || isLogged || summary.interval))) {
    throw damaged("its link does not match its loss");
  }
  if (names.exposure !== undefined && link !== "log") throw damaged("only a Poisson fit can have an exposure");
}

function checkLevels({ names }: FunctionData, levels: t.TypeOf<typeof SAVED_LEVELS>): void {
  if (names.by === undefined && !levels) return;
  if (names.by === undefined || !levels?.length) throw damaged("it needs both its levels and the name of their column");
  if (new Set(levels.map(({ level }) => level)).size < levels.length) throw damaged("it has a level twice");
  const forms = levels.map((part) =>
    JSON.stringify([part.function.terms?.map(({ column, shape }) => [column, shape]), part.summary.interval?.level]),
  );
  if (new Set(forms).size > 1) throw damaged("its levels differ in their terms or intervals");
}

/**
 * Reads what `saveFit` wrote. Throws an InputError for a damaged, foreign or newer file.
 * Where the file may hold an approximate fit, `loadFit<FitStatus>` gives its status the type that says so.
 * `loadFit<FitStatus, Extended>` also admits every loss and term.
 */
export function loadFit<Status extends FitStatus = ExactStatus, Extra extends Public.Extended = never>(
  content: Uint8Array | string,
): Public.SummarizedFit<Status, Extra>;
/** Reads an exact fit. This is the signature that `ReturnType` and callbacks see. */
export function loadFit(content: Uint8Array | string): Public.SummarizedFit;
export function loadFit(content: Uint8Array | string): SummarizedFit<FitStatus> {
  const decoded = SavedFit.decode(parseEnvelope(decodeText(content)));
  if (decoded._tag === "Left") throw damaged(describeFault(decoded.left));
  const { summary, levels } = decoded.right;
  const whole = { ...decoded.right.function, names: pick(decoded.right.function.names, COLUMN_NAMES.fields) };
  checkLevels(whole, levels);
  for (const part of levels ?? [decoded.right]) {
    const own = { ...whole, terms: undefined, ...part.function };
    checkSizes(own);
    checkTerms(own);
    checkLink(own, part.summary);
    const { interval } = part.summary;
    if (interval && !isWellFormed(interval)) throw damaged("the numbers of its interval do not fit together");
  }
  return levels ? new GroupedFit(whole, summary, levels) : new SummarizedFit(whole, summary);
}

import { InputError } from "../../../errors.js";
import type { Encoding } from "../../../estimators/problem/encodings.js";
import { quote } from "../../text/wording.js";
import type { Cell } from "../table.js";
import { codesOf, indicators } from "./categories.js";
import { daysOf, EXAMPLES, needsOrder, readMoment, writeMoment } from "./date-text.js";

/** A double's logarithm gives back this many of its digits. */
const DIGITS_THROUGH_LOG = 14;

/** The terms of one value that a user states for a column. `what` names the value in an error. */
export function encodeValue(value: Cell, encoding: Encoding | undefined, what: string): number[] {
  const text = String(value).normalize().trim();
  const refuse = (wanted: string): InputError => new InputError(`${what} must be ${wanted}, not ${quote(text)}`);
  const { kind, levels, order } = encoding ?? {};
  if (levels)
    return indicators(
      levels,
      codesOf(levels, [text], () => what),
    ).flat();
  if (kind === "date" || kind === "time") {
    const moment = readMoment(text);
    const isClear = moment && (kind === "date") === (moment.date !== undefined) && (order || !needsOrder(moment));
    const days = isClear ? daysOf(moment, order ?? "ymd") : NaN;
    if (Number.isNaN(days)) throw refuse(EXAMPLES[kind]);
    return [days];
  }
  const number = text === "" ? NaN : Number(text);
  if (!Number.isFinite(number)) throw refuse("a finite number");
  if (kind === "log" && number <= 0) throw refuse("above 0, since the fit takes its logarithm");
  return [kind === "log" ? Math.log(number) : number];
}

/** One of the fit's numbers as its column would show it. */
export function decodeValue(value: number, encoding: Encoding | undefined): Cell {
  if (encoding?.kind === "date" || encoding?.kind === "time") return writeMoment(value, encoding.kind);
  return encoding?.kind === "log" ? Number(Math.exp(value).toPrecision(DIGITS_THROUGH_LOG)) : value;
}

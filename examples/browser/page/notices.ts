// hullfit's messages name its options. Here they name the page's controls instead.
import { type OptionValue, renameOptions } from "hullfit";
import { create, part } from "./dom.js";

/** The options that have no control of their own name. */
const PHRASES = new Map([
  ["y", "the role “Response”"],
  ["x", "the role “Predictor”"],
  ["terms", "the list beside the role “Own curve”"],
  ["linear", "the role “Linear term”"],
  ["category", "the role “Category”"],
  ["weights", "the role “Weight”"],
  ["exposure", "the role “Exposure”"],
  ["by", "the role “Group”"],
  ["log", "the box “Log”"],
  ["tune", "the goal “Tuned for prediction”"],
]);

type Control = HTMLInputElement | HTMLSelectElement;

/** The panel that shows a message may have a control of its own. */
function controlFor(name: string, place: Element): Control | null {
  const within = (root: ParentNode | null): Control | null => root?.querySelector(`[name="${name}"]`) ?? null;
  return within(place.closest("section")) ?? within(document);
}

/** Such as: “First row” set to “Names” or “Data”. */
function nameControl(control: Control, values: readonly OptionValue[]): string {
  const label = `“${control.closest("label")?.querySelector("span")?.textContent.trim()}”`;
  if (control.type === "checkbox") return `${label} ticked`;
  const choices = control instanceof HTMLSelectElement ? [...control.options] : [];
  const shown = values
    .map((value) => (value === true ? "yes" : value === false ? "no" : String(value)))
    .map((value) => `“${choices.find((choice) => choice.value === value)?.text ?? value}”`);
  return shown.length > 0 ? `${label} set to ${shown.join(" or ")}` : label;
}

/** A message as a sentence in the page's terms, and the controls that it names. */
function reword(message: string, place: Element): { sentence: string; controls: Control[] } {
  const controls: Control[] = [];
  const text = renameOptions(message, (name, values) => {
    const control = controlFor(name, place);
    if (!control) return PHRASES.get(name);
    controls.push(control);
    return nameControl(control, values);
  })
    // A program passes an option, where a person ticks or sets a control.
    .replace(/pass (“[^”]*”) ticked/g, "tick $1")
    .replace(/pass (“[^”]*”)(?: set)?/g, "set $1");
  return { sentence: `${text.charAt(0).toUpperCase()}${text.slice(1).replace(/(?<![.?])$/, ".")}`, controls };
}

export function showWarnings(selector: string, warnings: readonly string[]): void {
  const list = part(selector);
  list.replaceChildren(...warnings.map((warning) => create("li", reword(warning, list).sentence)));
}

/** Also unfolds the controls that the error advises. An empty message clears it. */
export function showError(selector: string, message: string): void {
  const { sentence, controls } = reword(message, part(selector));
  part(selector).textContent = message && sentence;
  for (const control of controls) control.closest("details")?.setAttribute("open", "");
}

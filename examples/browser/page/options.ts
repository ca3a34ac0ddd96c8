// The page's forms. A control's name is that of its option, and one that is empty or hidden gives none.
import type { ApproximateOptions, Extended } from "hullfit";
import type { Source } from "../messages.js";
import { find } from "./dom.js";

export const modelForm = find("#model", HTMLFormElement);

function entriesOf(form: HTMLFormElement): Partial<Record<string, string>> {
  const entries = [...new FormData(form)].map(([name, value]) => [name, String(value).trim()] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== ""));
}

// hullfit checks its options, so the casts below cannot hide a wrong value.

/** Fills a form with the options for reading a file, and reports each valid change. */
export function makeReadingForm(selector: string, onChange: () => void): HTMLFormElement {
  const form = find(selector, HTMLFormElement);
  form.append(find("#reading-options", HTMLTemplateElement).content.cloneNode(true));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", () => form.reportValidity() && onChange());
  return form;
}

export function readingOptions(form: HTMLFormElement): Source["reading"] {
  const { header, skipRows, dropMissing, ...texts } = entriesOf(form);
  return {
    ...(texts as Source["reading"]),
    header: header === undefined ? undefined : header === "yes",
    skipRows: skipRows?.match(/\d+/g)?.map(Number),
    dropMissing: dropMissing !== undefined,
  };
}

export function modelOptions(): ApproximateOptions<Extended> {
  const { goal, ...texts } = entriesOf(modelForm);
  const values = Object.entries(texts).map(([name, text]) => [name, Number.isNaN(Number(text)) ? text : Number(text)]);
  const implied = { tune: { tune: true }, planes: { planes: "auto" } }[goal ?? ""];
  return { ...implied, ...Object.fromEntries(values) } as ApproximateOptions<Extended>;
}

/** Shows a control with data-when="loss: quantile expectile" only while `loss` has one of those values. */
function showWhatApplies(): void {
  for (const label of modelForm.querySelectorAll<HTMLElement>("[data-when]")) {
    const [name, ...values] = label.dataset.when?.split(/:? /) ?? [];
    label.hidden = !values.includes(entriesOf(modelForm)[name] ?? "");
    for (const control of label.querySelectorAll("input, select")) control.toggleAttribute("disabled", label.hidden);
  }
}

/** Resets the model's form, and then sets some of its controls. */
export function presetModel(values: Readonly<Record<string, string>>): void {
  modelForm.reset();
  for (const [name, value] of Object.entries(values))
    Object.assign(modelForm.elements.namedItem(name) ?? {}, { value });
  showWhatApplies();
}

modelForm.addEventListener("change", showWhatApplies);
showWhatApplies();

import { type StreamName, terminal } from "./terminal.js";

export const EXIT = { solved: 0, noOptimum: 1, badInput: 2 } as const;

/** Text from a file must not be able to send commands to the terminal. */
function printable(line: string): string {
  return line.replace(/[^\P{Cc}\n]/gu, "\uFFFD");
}

export function printLines(lines: readonly string[], stream: StreamName = "stdout"): void {
  terminal.write(stream, `${lines.map(printable).join("\n")}\n`);
}

export function printJson(result: object): void {
  terminal.write("stdout", `${JSON.stringify(result)}\n`);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printLines([`warning: ${warning}`], "stderr");
}

/** Labels and values in two columns. An entry without a value is left out. */
export function aligned(entries: readonly (readonly [label: string, value: string | undefined])[]): string[] {
  const shown = entries.filter(([, value]) => value);
  const width = shown.reduce((widest, [label]) => Math.max(widest, label.length), 0);
  return shown.map(([label, value]) => `${label.padEnd(width)}  ${value}`);
}

export function formatNumber(value: number, digits = 7): string {
  return String(Number(value.toPrecision(digits)));
}

export function formatGap(gap: number): string {
  return gap === 0 ? "0" : gap.toExponential(1);
}

export function formatSeconds(seconds: number): string {
  return `${seconds.toFixed(2)} s`;
}

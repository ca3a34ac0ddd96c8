/** A table with padded columns, so that it also reads well in a terminal. Figures align right. */
export function markdownTable(header: readonly string[], body: readonly (readonly string[])[]): string {
  const widths = header.map((title, k) => Math.max(3, title.length, ...body.map((cells) => cells[k].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, k) => cell.padStart(widths[k])).join(" | ")} |`;
  return [header, widths.map((width) => ":".padStart(width, "-")), ...body].map(line).join("\n");
}

export function significant(value: number, digits = 3): string {
  return String(Number(value.toPrecision(digits)));
}

/** A mean and its standard error, to the second digit of the error. */
export function withError(value: number, error: number | null): string {
  if (!error) return significant(value);
  const decimals = Math.min(Math.max(1 - Math.floor(Math.log10(error)), 0), 6);
  return `${value.toFixed(decimals)} ± ${error.toFixed(decimals)}`;
}

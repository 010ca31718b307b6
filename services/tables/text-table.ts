/** Which columns are text, and not numbers: the first so many, or those that pass a test. */
export type TextColumns = number | ((column: number) => boolean);

export function isTextColumn(column: number, textColumns: TextColumns): boolean {
  return typeof textColumns === "number" ? column < textColumns : textColumns(column);
}

/** Indented columns for a terminal: text to the left, and numbers to the right. */
export function textTable(rows: readonly (readonly string[])[], textColumns: TextColumns = 1): string {
  const widths = rows[0]!.map((_, column) => rows.reduce((width, row) => Math.max(width, row[column]!.length), 0));
  const pad = (cell: string, column: number): string =>
    isTextColumn(column, textColumns) ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!);
  return rows.map((row) => `  ${row.map(pad).join("   ")}`.trimEnd()).join("\n");
}

// Making a format takes far longer than using one.
const formats: Intl.NumberFormat[] = [];

export function fixed(value: number, decimals: number): string {
  if (Number.isNaN(value)) return "-";
  formats[decimals] ??= new Intl.NumberFormat("en-US", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return formats[decimals].format(value);
}

/** "1 bar", "2,000 bars". */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${fixed(amount, 0)} ${amount === 1 ? noun : plural}`;
}

export function percent(ratio: number): string {
  return Number.isNaN(ratio) ? "-" : `${fixed(100 * ratio, 1)}%`;
}

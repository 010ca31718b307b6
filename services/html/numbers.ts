import { fixed } from "../tables/text-table.js";

export const UNDEFINED = "–";

export function decimal(value: number, decimals: number): string {
  return Number.isFinite(value) ? withMinusSign(fixed(value, decimals)) : UNDEFINED;
}

export function percentage(ratio: number, decimals = 1): string {
  return Number.isFinite(ratio) ? `${decimal(100 * ratio, decimals)}%` : UNDEFINED;
}

/** For a value of any size: "0.00123", "45.6", "1.2M". */
export function brief(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return UNDEFINED;
  const notation = value !== 0 && Math.abs(value) < 1e-4 ? "scientific" : "compact";
  return withMinusSign(value.toLocaleString("en-US", { notation, maximumSignificantDigits: digits }));
}

// A value that rounds to zero keeps no sign.
function withMinusSign(text: string): string {
  return text.replace(/^-(?=[0.]+$)/, "").replaceAll("-", "−");
}

import { UsageError } from "../../../core/errors.js";
import { valuesAt } from "../selection/field-path.js";
import type { Field, SignalFields } from "../selection/signal-fields.js";

interface Placeholder {
  readonly field: Field;
  readonly formatNumber: (value: number) => string;
}

/** The user's own words, and between them the fields that are filled in. */
export type Template = readonly (string | Placeholder)[];

const TOKEN = /\{\{|\}\}|\\n|\{((?:[^{}:[]|\[[^\]]*\])*)(?::([^{}]*))?\}|[^]/g;
const ESCAPES: Readonly<Record<string, string>> = { "{{": "{", "}}": "}", "\\n": "\n" };
const NO_VALUE = "–";

/** Parses text such as `{symbol}: {action} at {close:2}`. */
export function parseTemplate(text: string, fields: SignalFields): Template {
  const parts: (string | Placeholder)[] = [];
  for (const [token, path, format] of text.matchAll(TOKEN)) {
    if (token === "{" || token === "}")
      throw new UsageError(`--template has a ${token} with no partner. Write {symbol} for a field, or {{ for a brace.`);
    if (path === undefined) {
      const before = typeof parts.at(-1) === "string" ? (parts.pop() as string) : "";
      parts.push(before + (ESCAPES[token] ?? token));
      continue;
    }
    const field = fields.named(path.trim(), "--template");
    if (format !== undefined && field.kind !== undefined && field.kind !== "number")
      throw new UsageError(`--template has ${token}, but only a number takes a format. Write {${field.text}}.`);
    parts.push({ field, formatNumber: numberFormat(format, token) });
  }
  return parts;
}

function numberFormat(format: string | undefined, token: string): (value: number) => string {
  if (format === undefined) return String;
  if (format === "percent") return (value) => `${Math.round(value * 100)}%`;
  if (format === "minutes") return (seconds) => String(Math.round(seconds / 60));
  const decimals = /^\.?(\d)f?$/.exec(format)?.[1];
  if (decimals !== undefined) return (value) => value.toFixed(Number(decimals));
  throw new UsageError(`--template has ${token}. After the colon write a count of decimals, percent or minutes.`);
}

/** Returns a field as plain text on one line. */
export function fill({ field, formatNumber }: Placeholder, signal: unknown): string {
  const texts = valuesAt(signal, field).map((value) => {
    if (value === null) return NO_VALUE;
    if (typeof value === "number") return formatNumber(value);
    return typeof value === "string" ? value : JSON.stringify(value);
  });
  return texts.length === 0 ? NO_VALUE : texts.join(", ").replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]+/gu, " ");
}

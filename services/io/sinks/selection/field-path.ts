import { UsageError } from "../../../core/errors.js";

/** A field's name, a place in a list, or the items of a list whose field has a value. */
export type Step = string | number | { readonly field: string; readonly equals: string };

export interface FieldPath {
  readonly text: string;
  readonly steps: readonly Step[];
}

const STEP = /(?:^|\.)([^.[\]]+)|\[([^\]]*)\]/gy;

/** Parses paths such as `forecast.lowBps`, `forecasts[-1].stop` and `forecasts[stop=PAD].delaySeconds`. */
export function parseFieldPath(text: string, flag: string): FieldPath {
  const matches = [...text.matchAll(STEP)];
  const invalid = new UsageError(
    `${flag} has ${JSON.stringify(text)}, which is not a field such as close, forecast.lowBps or forecasts[0].stop.`,
  );
  if (text === "" || matches.map(([whole]) => whole).join("") !== text) throw invalid;
  const steps = matches.flatMap(([, name, selector = ""]): Step[] => {
    if (name !== undefined) return [name];
    if (selector === "" || selector === "*") return [];
    if (/^-?\d+$/.test(selector)) return [Number(selector)];
    const [, field, equals] = /^([^=]+)==?(.*)$/.exec(selector) ?? [];
    if (field === undefined) throw invalid;
    return [{ field: field.trim(), equals: unquoted(equals!.trim()) }];
  });
  return { text, steps };
}

export function unquoted(text: string): string {
  return /^(["'])(.*)\1$/s.exec(text)?.[2] ?? text;
}

/** Returns every value at a path. A list gives one for each of its items, and a missing field gives none. */
export function valuesAt(signal: unknown, { steps }: FieldPath): unknown[] {
  return steps.reduce<unknown[]>((values, step) => values.flatMap((value) => follow(value, step)), [signal]).flat();
}

function follow(value: unknown, step: Step): unknown[] {
  if (!Array.isArray(value)) {
    const isPresent = typeof step === "string" && typeof value === "object" && value && Object.hasOwn(value, step);
    return isPresent ? [(value as Record<string, unknown>)[step]] : [];
  }
  if (typeof step === "object")
    return value.filter((item) => follow(item, step.field).some((found) => String(found) === step.equals));
  if (!isIndex(step)) return value.flatMap((item) => follow(item, step));
  const item: unknown = value.at(Number(step));
  return item === undefined ? [] : [item];
}

export function isIndex(step: string | number): boolean {
  return /^-?\d+$/.test(String(step));
}

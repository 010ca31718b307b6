import { UsageError } from "../../../core/errors.js";
import { unquoted, valuesAt } from "./field-path.js";
import type { Field, SignalFields } from "./signal-fields.js";

export type Condition = (signal: unknown) => boolean;

const ORDERINGS: Readonly<Record<string, (found: number, limit: number) => boolean>> = {
  ">": (found, limit) => found > limit,
  ">=": (found, limit) => found >= limit,
  "<": (found, limit) => found < limit,
  "<=": (found, limit) => found <= limit,
};
const COMPARISON = /^((?:[^<>=![\]]|\[[^\]]*\])+)(>=|<=|!=|==|=|>|<)([^<>=].*)$/s;
const QUOTED_OR_BRACKETED = /(?<![\p{L}\p{N}])(?:"[^"]*"|'[^']*')|\[[^\]]*\]/gu;
const ISO_TIME = /^\d{4}-\d\d-\d\d(T.+(Z|[+-]\d\d:\d\d))?$/;

/** Parses comparisons such as `delaySeconds>600` or `action=buy,sell`, joined by `and` and `or`. */
export function parseCondition(text: string, fields: SignalFields): Condition {
  const alternatives = split(text, /\s+or\s+|\|\|/gi).map((alternative) =>
    split(alternative, /\s+and\s+|&&/gi).map((comparison) => parseComparison(comparison, fields)),
  );
  return (signal) => alternatives.some((comparisons) => comparisons.every((holds) => holds(signal)));
}

/** Splits at separators outside quotes and brackets. */
function split(text: string, separator: RegExp): string[] {
  const masked = text.replace(QUOTED_OR_BRACKETED, (span) => "_".repeat(span.length));
  const cuts = [...masked.matchAll(separator)];
  const starts = [0, ...cuts.map((cut) => cut.index + cut[0].length)];
  return starts.map((start, piece) => text.slice(start, cuts[piece]?.index).trim());
}

function parseComparison(text: string, fields: SignalFields): Condition {
  const [, path, operator = "", operand = ""] = COMPARISON.exec(text) ?? [];
  if (path === undefined)
    throw new UsageError(
      `--when has ${JSON.stringify(text)}, which is not a comparison such as "delaySeconds>600" or "action=buy,sell". ` +
        "Put it in quotes, or the shell takes > and < for itself.",
    );
  const field = fields.named(path.trim(), "--when");
  if (field.kind === "object")
    throw new UsageError(`--when compares ${field.text}, which has fields of its own. Name one of them.`);
  const ordering = ORDERINGS[operator];
  if (ordering) return ordered(field, ordering, unquoted(operand.trim()));

  const tests = split(operand, /,/g).map((wanted) => equalTo(field, wanted));
  const isEqual: Condition = (signal) => {
    const values = valuesAt(signal, field);
    return (values.length > 0 ? values : [null]).some((value) => tests.some((test) => test(value)));
  };
  return operator === "!=" ? (signal) => !isEqual(signal) : isEqual;
}

function ordered(field: Field, ordering: (found: number, limit: number) => boolean, operand: string): Condition {
  if (field.kind === "boolean" || (field.kind === "string" && !ISO_TIME.test(operand)))
    throw new UsageError(`--when orders ${field.text}, which is neither a number nor a time. Use = or != for it.`);
  const isTime = field.kind === "time" || (field.kind !== "number" && ISO_TIME.test(operand));
  const limit = isTime ? timeMsIn(field, operand) : numberIn(field, operand);
  const measure = (value: unknown): number => {
    if (isTime) return typeof value === "string" ? Date.parse(value) : NaN;
    return typeof value === "number" ? value : NaN;
  };
  return (signal) => valuesAt(signal, field).some((value) => ordering(measure(value), limit));
}

function equalTo(field: Field, operand: string): (value: unknown) => boolean {
  if (operand === "null") return (value) => value === null;
  const wanted = unquoted(operand);
  if (wanted === operand && (operand === "" || /[<>=]/.test(operand)))
    throw mismatch(field, operand, "is not one value. Join comparisons with and, or put the value in quotes");
  const choices = field.kind === "boolean" ? ["true", "false"] : field.choices;
  if (choices && !choices.includes(wanted))
    throw mismatch(field, wanted, `it never is. Choose from ${choices.join(", ")}`);
  if (field.kind === "time") {
    const timeMs = timeMsIn(field, wanted);
    return (value) => Date.parse(String(value)) === timeMs;
  }
  const number = field.kind === "number" ? numberIn(field, wanted) : Number(wanted || NaN);
  return (value) => value === number || value === wanted || (typeof value === "boolean" && String(value) === wanted);
}

function numberIn(field: Field, operand: string): number {
  if (operand === "" || !Number.isFinite(Number(operand))) throw mismatch(field, operand, "is not a number");
  return Number(operand);
}

function timeMsIn(field: Field, operand: string): number {
  const timeMs = ISO_TIME.test(operand) ? Date.parse(operand) : NaN;
  if (Number.isNaN(timeMs)) throw mismatch(field, operand, "is not a time such as 2024-05-14T08:00:00Z");
  return timeMs;
}

function mismatch(field: Field, operand: string, fault: string): UsageError {
  return new UsageError(`--when compares ${field.text} with ${JSON.stringify(operand)}, which ${fault}.`);
}

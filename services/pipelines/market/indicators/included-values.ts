import type { Candle } from "../bars/candle.js";
import { BAR_FIELDS, type MarketSettings } from "../settings.js";
import { INDICATOR_COLUMNS } from "./columns.js";

type ValuesOf = (bar: Candle, indicators: Float64Array) => Record<string, number | null>;

/** Returns the function that picks the values that `include` names, or undefined if it names none. */
export function includedValues({ include }: MarketSettings): ValuesOf | undefined {
  const named = include.filter((name) => name !== "account");
  if (named.length === 0) return undefined;
  const names = named.includes("all") ? [...BAR_FIELDS, ...INDICATOR_COLUMNS] : named;
  const indexes = names.map((name) => INDICATOR_COLUMNS.findIndex((column) => column === name));
  // Copying an object that has its shape already is far quicker than adding fields to an empty one.
  const shape = JSON.parse(
    JSON.stringify(Object.fromEntries(names.map((name) => [name, null]))),
  ) as ReturnType<ValuesOf>;
  return (bar, indicators) => {
    const values = { ...shape };
    names.forEach((name, at) => {
      const value = indexes[at]! < 0 ? bar[name as keyof Candle] : indicators[indexes[at]!]!;
      if (Number.isFinite(value)) values[name] = value;
    });
    return values;
  };
}

import type { OptionSpec, OptionValues } from "../../core/options/option-spec.js";
import { InvalidValue, text, type Parser } from "../../core/options/parsers.js";
import { parseIsoDay, parseIsoTime } from "../../core/time/iso.js";

const moment: Parser<number> = (given) => {
  const written = text(given).trim();
  const timeMs = [parseIsoDay(written), parseIsoTime(written), parseIsoTime(`${written}Z`)].find(Number.isFinite);
  if (timeMs === undefined) throw new InvalidValue("a day or a time, such as 2024-01-31 or 2024-01-31T09:30-05:00");
  return timeMs;
};

export const DOWNLOAD_OPTIONS = {
  from: {
    value: "time",
    help: "where to start, in UTC unless it has an offset (default: 30 days of minute bars)",
    parse: moment,
  },
  to: { value: "time", help: "stop before this (default: now)", parse: moment },
  out: { value: "file", help: "the .csv or .jsonl file to write (default: named after the source)", parse: text },
} as const satisfies Record<string, OptionSpec>;

export type DownloadOptions = OptionValues<typeof DOWNLOAD_OPTIONS>;

import { UsageError } from "../../core/errors.js";

/** Parses the value of `--header`, which has a header on each line. */
export function headersIn(lines: string | undefined): Record<string, string> {
  const headers = (lines?.split(/[\r\n]+/) ?? []).map((line) => {
    const [, name, value] = /^\s*([\w-]+)\s*:\s*([ -~]+?)\s*$/.exec(line) ?? [];
    if (!name || !value) throw new UsageError('--header must look like "x-api-key: KEY".');
    return [name.toLowerCase(), value] as const;
  });
  return Object.fromEntries(headers);
}

import type { ScoreColumn } from "../assessment.js";
import { decimal, percentage } from "../../html/numbers.js";

export function scoreText(score: number | undefined, { format, decimals }: ScoreColumn): string {
  return (format === "ratio" ? percentage : decimal)(score ?? NaN, decimals);
}

/** As `--param` takes them. */
export function paramsText(params: Readonly<Record<string, unknown>>): string {
  return Object.entries(params)
    .map(([name, value]) => `${name}=${typeof value === "string" ? value : JSON.stringify(value)}`)
    .join(", ");
}

export function whichIsBetter({ better }: ScoreColumn): string {
  return better === "neither" ? "" : ` (${better} is better)`;
}

import { get } from "../api.js";

export interface Call {
  readonly seq: number;
  readonly stop: string;
  readonly scheduled: string;
}

export type Forecast = Call & Record<"delaySeconds" | "lowSeconds" | "highSeconds" | "lateProbability", number>;

/** A point of a journey's history. */
export interface Report {
  readonly seq: number;
  readonly stop: string;
  readonly event: "arrival" | "departure" | "cancel";
  readonly time: string;
  readonly delaySeconds: number | null;
  readonly cancelled?: readonly Call[];
}

export interface Signal extends Omit<Report, "cancelled"> {
  readonly network: string;
  readonly journey: string;
  readonly line: string | null;
  readonly forecasts: readonly Forecast[];
}

export function expectedMs(call: Call | Forecast): number {
  return Date.parse(call.scheduled) + ("delaySeconds" in call ? 1000 * call.delaySeconds : 0);
}

export function historyOf({ network, journey }: Signal): Promise<Report[]> {
  return get("/rail/history", { subject: `${network}/${journey}` });
}

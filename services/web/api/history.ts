import { timeField } from "../../core/contract/event-fields.js";
import type { Gateway } from "../../runtime/service.js";
import { HttpError } from "../http-error.js";
import { required, single, type Query } from "./parameters.js";

export const HISTORY_PARAMETERS = ["subject", "from", "to", "limit"];

/** Returns a subject's points as JSON, oldest first. A limit counts on from `from`, or else back from the newest. */
export async function historyOf({ views }: Pick<Gateway, "views">, query: Query): Promise<string[]> {
  required(query, "subject");
  const [subject, from, to, limit] = HISTORY_PARAMETERS.map((name) => single(query, name) || undefined);
  const fromMs = from === undefined || from === "beginning" ? -Infinity : boundMsOf("from", from);
  const toMs = to === undefined ? Infinity : boundMsOf("to", to);
  if (limit !== undefined && !/^0*[1-9]\d*$/.test(limit))
    throw new HttpError(400, "bad-parameter", "The limit must be a whole number above 0.");

  const kept = await views.historyOf(subject ?? "");
  const isWithin = (timeMs: number): boolean => fromMs <= timeMs && timeMs <= toMs;
  const points = fromMs === -Infinity && toMs === Infinity ? kept : kept.filter((point) => isWithin(timeMsOf(point)));
  if (limit === undefined) return points;
  return from === undefined ? points.slice(-Number(limit)) : points.slice(0, Number(limit));
}

function boundMsOf(name: string, text: string): number {
  // A plus sign that the caller left unescaped arrives as a space.
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T00:00:00Z` : text.replace(/ (?=\d\d:?\d\d$)/, "+");
  const timeMs = timeField.safeParse(/^\d+$/.test(text) ? Number(text) : time).data;
  if (timeMs !== undefined) return timeMs;
  throw new HttpError(400, "bad-parameter", `The parameter ${name} must be a time, such as 2026-03-02T09:15:00Z.`);
}

function timeMsOf(point: string): number {
  const timeMs = timeField.safeParse((JSON.parse(point) as { time?: unknown } | null)?.time).data;
  if (timeMs !== undefined) return timeMs;
  const message = 'This history has a point with no "time", so from and to cannot apply. Use limit alone.';
  throw new HttpError(400, "bad-parameter", message);
}

import type { FeedContext, FeedMonitor } from "../../core/contract/live-feed.js";
import { UsageError } from "../../core/errors.js";
import { SECOND_MS } from "../../core/time/units.js";
import { headersIn } from "../options/headers.js";
import type { Options } from "../options/option-table.js";
import { interruptSignal } from "../output/terminal.js";

/** Gives a feed the user's keys and limits. Ctrl-C stops it. */
export function feedContextOf(options: Options, monitor: FeedMonitor): FeedContext {
  return { ...accessOf(options), signal: interruptSignal(), silenceMs: options.silenceSeconds * SECOND_MS, monitor };
}

function accessOf({ header, apiKey: key, apiSecret: secret }: Options): Pick<FeedContext, "headers" | "credentials"> {
  const headers = headersIn(header);
  if (![key, secret].every((each) => each === undefined || /^[!-~]+$/.test(each)))
    throw new UsageError("--api-key and --api-secret must be ASCII with no spaces.");
  return { headers, credentials: key && secret ? { key, secret } : undefined };
}

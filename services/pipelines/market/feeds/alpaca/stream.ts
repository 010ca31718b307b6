import { z } from "zod";
import type { FeedContext } from "../../../../core/contract/live-feed.js";
import { SignalboxError } from "../../../../core/errors.js";
import { parseReply } from "../../../../io/feeds/http-client.js";
import { TransientError } from "../../../../io/feeds/reconnecting.js";
import type { Socket } from "../../../../io/feeds/socket.js";
import type { Arrivals, BarOrTrade } from "../provider.js";
import { eventsOf, itemSchema, type Channel } from "./items.js";

// This file follows https://docs.alpaca.markets/docs/streaming-market-data.

const framesSchema = z.array(
  z.union([
    z.intersection(z.object({ T: z.enum(["b", "t"]), S: z.string() }), itemSchema),
    z.object({ T: z.string().regex(/^(?![bt]$)/), code: z.number().optional(), msg: z.string().optional() }),
  ]),
);

/** Advice for each stream error code that a retry cannot cure. */
const CURES: Partial<Record<number, string>> = {
  400: "Check the symbols.",
  402: "Check --api-key and --api-secret.",
  405: "Follow fewer symbols.",
  409: "Your plan does not include that market.alpacaFeed.",
  410: "That stream lacks this kind of data. Check market.alpacaFeed and market.streamUrl.",
  411: "Use a key that may read market data.",
};

/**
 * Logs in, subscribes, and then yields the bars and trades that arrive. It skips corrections, and bars that are updated
 * for a late trade, since the bar's signal has been sent by then.
 */
export async function* readStream(
  socket: Socket,
  subscription: Partial<Record<Channel, readonly string[]>>,
  { credentials, silenceMs }: FeedContext,
): AsyncGenerator<Arrivals> {
  const deadlineMs = performance.now() + silenceMs;
  for (let isSubscribed = false; ;) {
    const { messages, receivedMs, completeUpToMs } = await socket.next();
    const items: BarOrTrade[] = [];
    for (const frame of messages.flatMap((message) => parseReply(message, framesSchema, socket.url))) {
      if ("S" in frame) items.push(...eventsOf(frame.S, frame));
      else if (frame.T === "error") throw errorOf(frame.code ?? 0, frame.msg ?? "");
      else if (frame.T === "subscription") isSubscribed = true;
      else if (frame.msg === "connected") socket.send({ action: "auth", ...credentials });
      else if (frame.msg === "authenticated") socket.send({ action: "subscribe", ...subscription });
    }
    if (isSubscribed) yield { items, receivedMs, completeUpToMs };
    else if (performance.now() > deadlineMs)
      throw new TransientError("silence", "Alpaca did not confirm the subscription.");
  }
}

function errorOf(code: number, message: string): Error {
  const [finding, cure] = [`Alpaca says: ${message} (${code}).`, CURES[code]];
  return cure ? new SignalboxError("feed-refused", `${finding} ${cure}`) : new TransientError("server", finding);
}

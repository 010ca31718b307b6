import { z } from "zod";
import type { FeedContext, TimeSpan } from "../../../core/contract/live-feed.js";
import { SignalboxError, UsageError } from "../../../core/errors.js";
import { MINUTE_MS, SECOND_MS } from "../../../core/time/units.js";
import { HttpClient, parseReply } from "../../../io/feeds/http-client.js";
import { refusalIn } from "../../../io/feeds/http-error.js";
import { TransientError } from "../../../io/feeds/reconnecting.js";
import { RequestQueue } from "../../../io/feeds/request-queue.js";
import { ServerClock } from "../../../io/feeds/server-clock.js";
import { Socket } from "../../../io/feeds/socket.js";
import type { Bar } from "../events.js";
import type { MarketCommandSettings } from "../settings.js";
import { barOf, closedBars, SETTLING_MS } from "./candles.js";
import { CRYPTO_MAX_QUIET_MS, type Arrivals, type Provider, type ProviderClient } from "./provider.js";
import { RECORDING_AGE_MS } from "./staleness.js";

// This file follows https://developers.binance.com/docs/binance-spot-api-docs. These hosts serve only market data, and
// need no key.
const REST_URL = "https://data-api.binance.vision";
const STREAM_URL = "wss://data-stream.binance.vision";
const MAX_STREAMS = 1024;
const PAGE_KLINES = 1000;
// This spacing uses two fifths of the request weight that Binance allows an IP address.
const REQUEST_SPACING_MS = 50;
const BLOCKED_BY_FIREWALL = 403;

const UNIT_SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };
const INTERVALS = new Map(
  "1s 1m 3m 5m 15m 30m 1h 2h 4h 6h 8h 12h 1d"
    .split(" ")
    .map((name) => [parseInt(name) * UNIT_SECONDS[name.at(-1)!]!, name]),
);

const decimal = z.string().transform(Number);
const restSchema = z.array(z.tuple([z.number(), decimal, decimal, decimal, decimal, decimal], z.unknown()));
const klineSchema = z.object({
  s: z.string(),
  t: z.number(),
  o: decimal,
  h: decimal,
  l: decimal,
  c: decimal,
  v: decimal,
  x: z.boolean(),
});
const streamSchema = z.object({ data: z.object({ e: z.string(), k: klineSchema.optional() }).optional() });

/** The closed klines of Binance's spot symbols. */
export function binance(symbols: readonly string[], settings: MarketCommandSettings): Provider {
  const interval = INTERVALS.get(settings.barSeconds);
  if (!interval)
    throw new UsageError(
      `Binance has bars of ${[...INTERVALS.keys()].join(", ")} seconds. Choose one with --bar-seconds.`,
    );
  const isTooMany = symbols.length > MAX_STREAMS;
  return {
    name: "binance",
    title: "Binance",
    itemType: "bar",
    symbolsPerRequest: 1,
    maxQuietMs: CRYPTO_MAX_QUIET_MS,
    streamsEveryBar: true,
    refusals: isTooMany ? { live: `One feed can follow ${MAX_STREAMS} of Binance's symbols. Start several.` } : {},
    open: (context) => new BinanceClient(interval, settings, new HttpClient(context, 0)),
  };
}

class BinanceClient implements ProviderClient {
  readonly clock = new ServerClock();
  private readonly queue = new RequestQueue(REQUEST_SPACING_MS);
  private readonly lengthMs: number;
  /** The start of the last closed kline that the stream brought. A download has no stream. */
  private streamedMs: number | undefined;

  constructor(
    private readonly interval: string,
    private readonly settings: MarketCommandSettings,
    private readonly http: HttpClient,
  ) {
    this.lengthMs = settings.barSeconds * SECOND_MS;
  }

  markServed(): void {
    this.http.markServed();
  }

  async *latestBars(symbols: readonly string[], count: number, signal: AbortSignal): AsyncGenerator<[string, Bar[]]> {
    for (const symbol of symbols) yield [symbol, await this.closedKlines(symbol, { limit: count + 1 }, signal)];
  }

  async *history(symbols: readonly string[], { fromMs, toMs }: TimeSpan, signal: AbortSignal): AsyncGenerator<Bar[]> {
    for (const symbol of symbols) {
      for (let startTime = fromMs; startTime < toMs;) {
        const bars = await this.closedKlines(symbol, { limit: PAGE_KLINES, startTime }, signal);
        yield bars;
        const nextMs = (bars.at(-1)?.time ?? -Infinity) + this.lengthMs;
        // A page may be shorter than was asked for, so only the clock or an empty page means the end.
        if (nextMs <= startTime || nextMs + this.lengthMs + SETTLING_MS > this.clock.nowMs) break;
        startTime = nextMs;
      }
    }
  }

  async *subscribe(symbols: readonly string[], session: FeedContext): AsyncGenerator<Arrivals> {
    const streams = symbols.map((symbol) => `${symbol.toLowerCase()}@kline_${this.interval}`);
    const url = new URL(`/stream?streams=${streams.join("/")}`, this.settings.streamUrl ?? STREAM_URL);
    const socket = await Socket.open(url, session, this.http.wasServed).catch(explainFailure);
    this.streamedMs = -Infinity;
    try {
      yield { items: [], receivedMs: performance.now() };
      // A connection can answer pings and yet carry no data. Every kline is sent at least when it closes, so a silence
      // longer than a bar is a fault.
      for (let heardMs = performance.now(); ;) {
        const { messages, receivedMs } = await socket.next();
        if (messages.length > 0) heardMs = performance.now();
        if (performance.now() - heardMs > this.lengthMs + session.silenceMs)
          throw new TransientError("silence", "Binance has sent no klines for longer than a bar.");
        const frames = messages.map((message) => parseReply(message, streamSchema, url).data);
        const closed = frames.flatMap((frame) => (frame?.k?.x ? [frame.k] : []));
        for (const { t } of closed) this.streamedMs = Math.max(this.streamedMs, t);
        yield { items: closed.map(({ s, t, o, h, l, c, v }) => barOf(s, [t, o, h, l, c, v])), receivedMs };
        if (frames.some((frame) => frame?.e === "serverShutdown"))
          throw new TransientError("connection", "Binance is shutting this server down.");
      }
    } finally {
      socket.close();
    }
  }

  private async closedKlines(symbol: string, span: Record<string, number>, signal: AbortSignal): Promise<Bar[]> {
    const url = new URL("/api/v3/klines", this.settings.restUrl ?? REST_URL);
    url.search = new URLSearchParams({ symbol, interval: this.interval }).toString();
    for (const [name, value] of Object.entries(span)) url.searchParams.set(name, String(value));
    const { json: klines, serverMs } = await this.queue.run(signal, () =>
      this.http.getJson(url, restSchema).catch((error: unknown) => explainFailure(error, symbol)),
    );
    this.clock.observe(serverMs);
    // A recording's newest kline is open however old it is, until its stream has gone past it.
    const newestMs = klines.at(-1)?.[0] ?? serverMs;
    const mayBeOpen = serverMs - newestMs > RECORDING_AGE_MS && newestMs >= (this.streamedMs ?? Infinity);
    return closedBars(symbol, klines, this.lengthMs, mayBeOpen ? newestMs : serverMs);
  }
}

/** Binance's 403 has nothing to do with a key, and its "Invalid symbol" does not name the symbol. */
function explainFailure(error: unknown, symbol?: string): never {
  const refusal = refusalIn(error);
  if (refusal?.status === BLOCKED_BY_FIREWALL)
    throw new TransientError(
      "rate-limit",
      `${refusal.finding} Binance's firewall has blocked this IP address, most often for too many requests.`,
      refusal.waitMs ?? MINUTE_MS,
    );
  if (!symbol || !refusal?.finding.includes("Invalid symbol")) throw error;
  const message = `${refusal.finding} Binance has no spot symbol ${symbol}. Name pairs like BTCUSDT.`;
  throw error instanceof TransientError
    ? new TransientError(error.kind, message)
    : new SignalboxError("feed-refused", message);
}

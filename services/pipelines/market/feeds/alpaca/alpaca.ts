import { z } from "zod";
import type { FeedContext, TimeSpan } from "../../../../core/contract/live-feed.js";
import { SignalboxError, UsageError } from "../../../../core/errors.js";
import { formatIsoTime } from "../../../../core/time/iso.js";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../../core/time/units.js";
import { HttpClient } from "../../../../io/feeds/http-client.js";
import { refusalIn } from "../../../../io/feeds/http-error.js";
import { RequestQueue } from "../../../../io/feeds/request-queue.js";
import { ServerClock } from "../../../../io/feeds/server-clock.js";
import { Socket } from "../../../../io/feeds/socket.js";
import type { Bar } from "../../events.js";
import type { MarketCommandSettings } from "../../settings.js";
import {
  CRYPTO_MAX_QUIET_MS,
  type Arrivals,
  type BarOrTrade,
  type Provider,
  type ProviderClient,
} from "../provider.js";
import { eventsOf, itemSchema, type Channel } from "./items.js";
import { routesOf, type Routes } from "./routes.js";
import { readStream } from "./stream.js";

// This file follows https://docs.alpaca.markets/reference/stockbars and its pages on trades and on crypto.
// The free plan allows 200 requests a minute.
const REQUEST_SPACING_MS = 350;
const PAGE_ITEMS = 10_000;
const SYMBOLS_PER_REQUEST = 100;
/** A weekend with a holiday on each side is shorter. */
const STOCKS_MAX_QUIET_MS = 5 * DAY_MS;
/** How far back to look for warm-up bars, in steps. Each step asks only for the symbols that still have too few. */
const WARM_UP_STEPS_MS = [DAY_MS, 4 * DAY_MS, 10 * DAY_MS];
/** A request for delayed prices fails if it ends a moment too late, and no bar starts in this margin and is closed. */
const DELAY_MARGIN_MS = 30 * SECOND_MS;
const NEEDS_KEY = "Alpaca needs a key. Set SIGNALBOX_API_KEY and SIGNALBOX_API_SECRET.";

const itemsBySymbol = z.record(z.string(), z.array(itemSchema)).nullish();
const pageSchema = z.object({ bars: itemsBySymbol, trades: itemsBySymbol, next_page_token: z.string().nullish() });

/** The bars or trades of US stocks, or of crypto pairs. */
export function alpaca(channel: Channel, symbols: readonly string[], settings: MarketCommandSettings): Provider {
  const routes = routesOf(symbols, settings);
  const lengthMs = channel === "bars" ? settings.barSeconds * SECOND_MS : MINUTE_MS;
  const timeframe = timeframeOf(lengthMs);
  return {
    name: channel === "bars" ? "alpaca" : "alpaca-trades",
    title: `Alpaca (${routes.prices})`,
    itemType: channel === "bars" ? "bar" : "trade",
    symbolsPerRequest: SYMBOLS_PER_REQUEST,
    maxQuietMs: routes.isCrypto ? CRYPTO_MAX_QUIET_MS : STOCKS_MAX_QUIET_MS,
    delayMs: routes.delayMs,
    refusals: {
      ...(lengthMs !== MINUTE_MS && {
        live: "Alpaca streams bars of a minute. For others, feed alpaca-trades:SYMBOL.",
      }),
      ...(!routes.history && { history: "Alpaca's test stream has no history. Choose another market.alpacaFeed." }),
    },
    open: (context) => new AlpacaClient(channel, routes, { lengthMs, timeframe }, context),
  };
}

function timeframeOf(lengthMs: number): string {
  if (lengthMs === DAY_MS) return "1Day";
  if (lengthMs % HOUR_MS === 0) return `${lengthMs / HOUR_MS}Hour`;
  if (lengthMs % MINUTE_MS === 0 && lengthMs < HOUR_MS) return `${lengthMs / MINUTE_MS}Min`;
  throw new UsageError("Alpaca has bars of whole minutes, hours or a day. For others, use alpaca-trades:SYMBOL.");
}

class AlpacaClient implements ProviderClient {
  readonly clock = new ServerClock();
  private readonly queue = new RequestQueue(REQUEST_SPACING_MS);
  private readonly http: HttpClient;

  constructor(
    private readonly channel: Channel,
    private readonly routes: Routes,
    private readonly bar: { readonly lengthMs: number; readonly timeframe: string },
    context: FeedContext,
  ) {
    const { credentials } = context;
    // Only the history of crypto is open to all.
    if (!credentials && !routes.isCrypto) throw new UsageError(NEEDS_KEY);
    const headers = credentials && { "APCA-API-KEY-ID": credentials.key, "APCA-API-SECRET-KEY": credentials.secret };
    this.http = new HttpClient(context, 0, headers);
  }

  markServed(): void {
    this.http.markServed();
  }

  async *subscribe(symbols: readonly string[], session: FeedContext): AsyncGenerator<Arrivals> {
    if (!session.credentials) throw new UsageError(NEEDS_KEY);
    const socket = await Socket.open(this.routes.stream, session, this.http.wasServed);
    try {
      yield* readStream(socket, { [this.channel]: symbols }, session);
    } finally {
      socket.close();
    }
  }

  /** A page holds one symbol's bars before the next one's, so a long span for all would keep the last one waiting. */
  async *latestBars(symbols: readonly string[], count: number, signal: AbortSignal): AsyncGenerator<[string, Bar[]]> {
    const lacking = new Map(symbols.map((symbol) => [symbol, new Map<number, Bar>()]));
    const nowMs = Math.floor((this.clock.nowMs - this.routes.delayMs) / MINUTE_MS) * MINUTE_MS;
    let toMs = Infinity;
    for (const spanMs of [(count + 1) * MINUTE_MS, ...WARM_UP_STEPS_MS]) {
      const span = { fromMs: nowMs - spanMs, toMs };
      for await (const page of this.pages("bars", [...lacking.keys()], span, signal))
        for (const bar of page) lacking.get(bar.symbol)?.set(bar.time, bar as Bar);
      for (const [symbol, bars] of lacking) {
        if (bars.size < count && spanMs !== WARM_UP_STEPS_MS.at(-1)) continue;
        lacking.delete(symbol);
        yield [symbol, [...bars.values()].sort((a, b) => a.time - b.time)];
      }
      if (lacking.size === 0) return;
      toMs = span.fromMs;
    }
  }

  history(symbols: readonly string[], span: TimeSpan, signal: AbortSignal): AsyncGenerator<BarOrTrade[]> {
    return this.pages(this.channel, symbols, span, signal);
  }

  private async *pages(
    channel: Channel,
    symbols: readonly string[],
    { fromMs, toMs }: TimeSpan,
    signal: AbortSignal,
  ): AsyncGenerator<BarOrTrade[]> {
    const { history, prices, isCrypto, delayMs } = this.routes;
    // A delayed request is refused if it ends too late by Alpaca's clock, so one for yesterday reads that clock first.
    const yesterdayMs = this.clock.nowMs - DAY_MS;
    if (delayMs > 0 && !this.clock.isObserved && toMs > yesterdayMs)
      await this.pages(
        "bars",
        symbols.slice(0, 1),
        { fromMs: yesterdayMs - MINUTE_MS, toMs: yesterdayMs },
        signal,
      ).next();
    const marginMs = channel === "bars" ? DELAY_MARGIN_MS : 0;
    const endMs = Math.min(toMs, delayMs > 0 ? this.clock.nowMs - delayMs - marginMs : Infinity);
    if (endMs <= fromMs) return;
    const url = new URL(channel, history);
    url.search = new URLSearchParams({
      symbols: symbols.join(),
      limit: String(PAGE_ITEMS),
      start: formatIsoTime(Math.floor(fromMs)),
      ...(endMs < Infinity && { end: formatIsoTime(Math.floor(endMs)) }),
      ...(!isCrypto && { feed: prices }),
      ...(channel === "bars" && { timeframe: this.bar.timeframe }),
    }).toString();
    for (;;) {
      const { json, serverMs } = await this.queue.run(signal, () =>
        this.http.getJson(url, pageSchema).catch(explainFailure),
      );
      this.clock.observe(serverMs);
      const isOpen = ({ type, time }: BarOrTrade): boolean =>
        type === "bar" && time + this.bar.lengthMs > serverMs - delayMs;
      yield Object.entries(json[channel] ?? {})
        .flatMap(([symbol, items]) => items.flatMap((item) => eventsOf(symbol, item)))
        .filter((event) => event.time < toMs && !isOpen(event));
      if (!json.next_page_token) return;
      url.searchParams.set("page_token", json.next_page_token);
    }
  }
}

function explainFailure(error: unknown): never {
  const finding = refusalIn(error)?.finding;
  if (!(error instanceof SignalboxError) || !finding?.includes("recent SIP data")) throw error;
  throw new SignalboxError("feed-refused", `${finding} Set market.alpacaFeed=delayed_sip, which ends 15 minutes ago.`);
}

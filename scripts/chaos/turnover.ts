import { simulateBars } from "../../services/pipelines/market/simulator.js";
import { simulateTrains } from "../../services/pipelines/rail/simulator.js";
import type { EventSender } from "../../services/runtime/kafka/event-sender.js";
import { controlMessages } from "../../services/runtime/processing/control.js";
import type { OutgoingEvent } from "../../services/runtime/service.js";
import type { Cluster } from "./cluster.js";
import { openTopic } from "./traffic.js";
import { MARKET, RAIL } from "./workloads.js";

const SYMBOLS = 200;
/** A symbol stays long enough for its indicators to warm up and its model to learn. */
const BARS_A_SYMBOL = 300;
const NETWORKS = 4;
const BARS_A_RAIL_EVENT = 9;
const SPAN = { startMs: Date.UTC(2001, 0, 1), endMs: Infinity };

interface Listed {
  readonly symbol: string;
  readonly bars: Iterator<object, unknown>;
  barsLeft: number;
}

/** Endless events in which the symbols and journeys are ever new, but always as many. */
export class Turnover {
  eventCount = 0;
  symbolCount = 0;
  private barCount = 0;
  // The first symbols leave at even intervals, and so all later ones do.
  private readonly listed = Array.from({ length: SYMBOLS }, (_, index) =>
    this.list(Math.ceil(((index + 1) * BARS_A_SYMBOL) / SYMBOLS)),
  );
  // The simulator's journeys begin and end by themselves.
  private readonly networks = Array.from({ length: NETWORKS }, (_, seed) => {
    const key = `network-${seed}`;
    return { key, events: simulateTrains({ ...SPAN, seed }, key) as Iterator<object, unknown> };
  });

  static async connect(cluster: Cluster): Promise<Turnover> {
    return new Turnover(await openTopic(cluster, MARKET), await openTopic(cluster, RAIL));
  }

  private constructor(
    private readonly market: EventSender,
    private readonly rail: EventSender,
  ) {}

  /** Sends events until `total` have gone. */
  async sendUpTo(total: number): Promise<void> {
    const [market, rail]: [OutgoingEvent[], OutgoingEvent[]] = [[], []];
    for (; this.eventCount < total; this.eventCount++) {
      if (this.eventCount % (BARS_A_RAIL_EVENT + 1) > 0) market.push(...this.nextBar());
      else rail.push(this.nextRailEvent());
    }
    await Promise.all([this.market.send(market), this.rail.send(rail)]);
  }

  /** A symbol's last bar is followed by its reset, since no key expires by itself. */
  private nextBar(): OutgoingEvent[] {
    const place = this.barCount++ % SYMBOLS;
    const listed = this.listed[place]!;
    const bar = { key: listed.symbol, value: JSON.stringify(listed.bars.next().value) };
    if (--listed.barsLeft > 0) return [bar];
    this.listed[place] = this.list(BARS_A_SYMBOL);
    return [bar, ...controlMessages([{ type: "reset", key: listed.symbol }])];
  }

  private nextRailEvent(): OutgoingEvent {
    const { key, events } = this.networks[(this.eventCount - this.barCount) % NETWORKS]!;
    return { key, value: JSON.stringify(events.next().value) };
  }

  private list(barsLeft: number): Listed {
    const seed = ++this.symbolCount;
    const symbol = `S${seed}`;
    return { symbol, bars: simulateBars({ ...SPAN, seed }, [symbol]), barsLeft };
  }
}

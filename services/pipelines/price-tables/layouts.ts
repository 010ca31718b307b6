import type { Layout } from "../../io/tables/headers/headings.js";
import { TIME_LAYOUT } from "../../io/tables/times/time-column.js";
import { STARTS } from "../../io/tables/times/time-headings.js";
import { CLOSE, HIGH, LAST, LOW, OPEN, SYMBOL, VOLUME } from "./headings.js";

/** The columns that say whose prices a row has. */
export const INSTRUMENT_COLUMNS = {
  symbol: SYMBOL,
  /** A vendor's number for the instrument, where a file has no header. */
  "instrument-id": [],
  series: ["scty srs"],
  suffix: ["sym suffix", "symbol suffix", "share class", "shrcls"],
  expiry: ["expiry date", "expiry dt", "xpry dt", "expiration", "expiration date", "exdate", "contract month"],
  strike: ["strike price", "strike pr", "strk pric", "exercise price", "行权价"],
  "option-type": ["option typ", "optn tp", "call put", "put call", "cp flag", "right"],
};

const BAR_COLUMNS = {
  ...TIME_LAYOUT.optional,
  ...INSTRUMENT_COLUMNS,
  interval: ["timeframe", "per", "period", "tf", "resolution", "granularity", "frequency", "freq", "bar size", "周期"],
  volume: [
    ...VOLUME,
    ...["real volume", "tickvol", "tick volume", "volume traded", "volume from", "volume base", "base volume"],
    ...["quantity", "qty"],
  ],
};
const BAR_CLOSE = [...CLOSE, ...LAST, "settle"];
// If a table has a start column too, its timestamp is the bar's end or the time of writing.
const preferred = { timestamp: STARTS };

export const BARS = {
  required: { ...TIME_LAYOUT.required, open: OPEN, high: HIGH, low: LOW, close: BAR_CLOSE },
  optional: BAR_COLUMNS,
  preferred,
} satisfies Layout;

/** Bars that need only a close. */
export const DAYS = {
  required: { ...TIME_LAYOUT.required, close: BAR_CLOSE },
  optional: {
    ...BAR_COLUMNS,
    open: OPEN,
    high: HIGH,
    low: LOW,
    adj_close: ["adjusted close", "close adj", "adjusted"],
  },
  preferred,
} satisfies Layout;

export const TRADES = {
  required: { ...TIME_LAYOUT.required, price: ["trade price", ...LAST, "p"] },
  optional: {
    ...TIME_LAYOUT.optional,
    ...INSTRUMENT_COLUMNS,
    size: ["quantity", "qty", "ltq", "last traded quantity", "last size", "trade size", "amount", "shares", "s", "q"],
    "cumulative-volume": ["cum volume", "cum vol", "total volume", "day volume", "volume traded today", "vtt"],
    volume: VOLUME,
    correction: ["tr corr", "corr", "correction indicator", "trade correction indicator"],
    cancelled: [
      "canceled",
      "is cancelled",
      "is canceled",
      "cancel",
      "cancel flag",
      "cancelled flag",
      "cancel indicator",
      "busted",
    ],
    "trade-status": ["u", "status"],
    "volume-only": [],
  },
  excludedBy: ["open", "high", "low", ...OPEN, ...HIGH, ...LOW],
} satisfies Layout;

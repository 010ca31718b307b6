import type { Layout } from "../../tables/headings.js";
import { STARTS, TIME_LAYOUT } from "../../tables/times/time-column.js";

const price = (name: string, ...others: string[]): string[] => [
  `${name} price`,
  `price ${name}`,
  `px ${name}`,
  ...others,
  name[0]!,
];

const OPEN = price(
  "open",
  "opening price",
  "opn pric",
  "first",
  "eröffnung",
  "eröffn",
  "erster",
  "ouverture",
  "apertura",
);
const HIGH = price("high", "highest price", "hgh pric", "max", "hoch", "plus haut", "máximo", "massimo");
const LOW = price("low", "lowest price", "lw pric", "min", "tief", "plus bas", "mínimo", "minimo");
const CLOSE = price(
  "close",
  "closing price",
  "cls pric",
  "close/last",
  "schluss",
  "schlusskurs",
  "clôture",
  "cierre",
  "chiusura",
);
const LAST = [
  "last",
  "last price",
  "px last",
  "ltp",
  "last traded price",
  "price",
  "zuletzt",
  "kurs",
  "dernier",
  "último",
];
const VOLUME = [
  "vol",
  "total traded quantity",
  "ttl trd qnty",
  "tottrdqty",
  "ttl tradg vol",
  "shares traded",
  "volumen",
  "v",
];

const NAMES = {
  ...TIME_LAYOUT.optional,
  symbol: [
    "ticker",
    "tckr symb",
    "trading symbol",
    "sym",
    "instrument",
    "pair",
    "ts code",
    "code",
    "stock",
    "secid",
    "sym root",
    "security",
    "name",
  ],
  series: ["scty srs"],
};

export const MARKET_LAYOUTS = {
  bars: {
    required: { ...TIME_LAYOUT.required, open: OPEN, high: HIGH, low: LOW, close: [...CLOSE, ...LAST, "settle"] },
    optional: {
      ...NAMES,
      volume: [
        ...VOLUME,
        "real volume",
        "tickvol",
        "tick volume",
        "volume traded",
        "volume from",
        "volume base",
        "base volume",
        "quantity",
        "qty",
      ],
      /** A vendor's number for the instrument, where a file has no header. */
      "instrument-id": [],
    },
    // Beside a start, a timestamp is the bar's end, or when it was written.
    preferred: { timestamp: STARTS },
  },
  trades: {
    required: { ...TIME_LAYOUT.required, price: ["trade price", ...LAST, "p"] },
    optional: {
      ...NAMES,
      size: ["quantity", "qty", "ltq", "last traded quantity", "last size", "trade size", "amount", "shares", "s", "q"],
      "cumulative-volume": ["cum volume", "cum vol", "total volume", "day volume", "volume traded today", "vtt"],
      volume: VOLUME,
    },
    foreign: ["open", "high", "low", ...OPEN, ...HIGH, ...LOW],
  },
} satisfies Record<string, Layout>;

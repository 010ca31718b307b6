import { MAX_NAME_LENGTH } from "../../../core/contract/event-fields.js";
import { FlatField, FlatJsonReader } from "../../../core/flat-json/flat-json-reader.js";
import { LATEST_TIME_MS } from "../../../core/time/iso.js";
import type { Candle } from "./candle.js";
import { MAX_AMOUNT, MAX_PRICE, MIN_PRICE } from "./limits.js";

interface PlainBar extends Candle {
  readonly type: "bar";
  readonly symbol: string;
  readonly time: number;
}

const type = new FlatField("type", "text");
const symbol = new FlatField("symbol", "text");
const time = new FlatField("time", "time");
const open = new FlatField("open", "number");
const high = new FlatField("high", "number");
const low = new FlatField("low", "number");
const close = new FlatField("close", "number");
const volume = new FlatField("volume", "number");
const reader = new FlatJsonReader([type, symbol, time, open, high, low, close, volume]);

/** The shortcut for the commonest event: a valid bar that has no other fields than these. */
export function readPlainBar(bytes: Buffer, start: number, end: number): PlainBar | undefined {
  if (!reader.read(bytes, start, end) || type.text !== "bar" || !isName(symbol.text)) return undefined;
  const hasPrices = isPrice(open) && isPrice(high) && isPrice(low) && isPrice(close);
  if (!hasPrices || !(time.number <= LATEST_TIME_MS) || volume.number > MAX_AMOUNT) return undefined;
  return {
    type: "bar",
    symbol: symbol.text,
    time: Math.floor(time.number),
    open: open.number,
    high: high.number,
    low: low.number,
    close: close.number,
    volume: volume.number || 0,
  };
}

function isName(text: string | undefined): text is string {
  return text !== undefined && text.length > 0 && text.length <= MAX_NAME_LENGTH && text !== "__proto__";
}

function isPrice({ number }: FlatField): boolean {
  return number >= MIN_PRICE && number <= MAX_PRICE;
}

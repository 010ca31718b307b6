import { UsageError } from "../../../../core/errors.js";
import { MINUTE_MS } from "../../../../core/time/units.js";
import { ALPACA_FEEDS, type MarketCommandSettings } from "../../settings.js";

const REST_URL = "https://data.alpaca.markets";
const STREAM_URL = "wss://stream.data.alpaca.markets";
const CRYPTO_PATH = /^\/v1beta3\/crypto\/[\w-]+$/;
const SIP_DELAY_MS = 15 * MINUTE_MS;

/** Where one of Alpaca's feeds is streamed, and where the same prices' history is. */
export interface Routes {
  /** The name of the prices, such as iex. The delayed feed has those of sip. */
  readonly prices: string;
  readonly isCrypto: boolean;
  readonly stream: URL;
  /** The address to which `bars` or `trades` is added. The test stream has none. */
  readonly history: URL | undefined;
  readonly delayMs: number;
}

/** A path in `streamUrl` chooses the feed. Otherwise pairs such as BTC/USD are crypto, and stocks take `alpacaFeed`. */
export function routesOf(symbols: readonly string[], settings: MarketCommandSettings): Routes {
  const isCrypto = symbols[0]!.includes("/");
  if (symbols.some((symbol) => symbol.includes("/") !== isCrypto))
    throw new UsageError("Alpaca serves stocks and crypto apart. Give each a command of its own.");
  const stream = new URL(settings.streamUrl ?? STREAM_URL);
  const path = stream.pathname.replace(/\/$/, "");
  const restUrl = settings.restUrl ?? REST_URL;
  if (isCrypto) {
    stream.pathname = path || "/v1beta3/crypto/us";
    const historyPath = CRYPTO_PATH.test(path) ? path : "/v1beta3/crypto/us";
    const prices = `crypto ${historyPath.split("/").at(-1)!}`;
    return { prices, isCrypto, stream, history: new URL(`${historyPath}/`, restUrl), delayMs: 0 };
  }
  // Alpaca's base address is often written with its version.
  const isWhole = path !== "" && path !== "/v2";
  const feed = ALPACA_FEEDS.find((each) => path.endsWith(`/${each}`)) ?? settings.alpacaFeed;
  stream.pathname = isWhole ? path : `/v2/${feed}`;
  const history = feed === "test" ? undefined : new URL("/v2/stocks/", restUrl);
  const isDelayed = feed === "delayed_sip";
  return { prices: isDelayed ? "sip" : feed, isCrypto, stream, history, delayMs: isDelayed ? SIP_DELAY_MS : 0 };
}

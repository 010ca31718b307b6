import { messageOf, SignalboxError } from "../../../../core/errors.js";

// CCXT is optional, so the build cannot rely on its types. These are the parts of it that are used.

export interface Exchange {
  readonly id: string;
  readonly name: string;
  readonly rateLimit: number;
  readonly has: Readonly<Record<string, unknown>>;
  readonly timeframes?: Readonly<Record<string, unknown>>;
  /** Under `spot`, or a kind of contract and then `linear` or `inverse`, the most candles that a request can ask for. */
  readonly features?: Readonly<Record<string, Features | undefined>>;
  /** Many exchanges list the kinds of market that they load, such as `spot` and `option`. */
  readonly options: { readonly fetchMarkets?: { types?: unknown } };
  /** Returns the length in seconds. */
  parseTimeframe(timeframe: string): number;
  loadMarkets(reload: boolean): Promise<Record<string, Market>>;
  fetchOHLCV(symbol: string, timeframe: string, sinceMs: number, limit: number): Promise<(number | undefined)[][]>;
}

interface Features {
  readonly fetchOHLCV?: { readonly limit?: number };
  readonly linear?: Features;
  readonly inverse?: Features;
}

export interface Market {
  readonly symbol: string;
  readonly id: string;
  readonly type: string;
  readonly inverse?: boolean;
}

type ErrorClass = new () => Error;

export interface Library {
  readonly exchanges: Readonly<Record<string, new (options: object) => Exchange>>;
  readonly OperationFailed: ErrorClass;
  readonly RequestTimeout: ErrorClass;
  readonly RateLimitExceeded: ErrorClass;
  readonly DDoSProtection: ErrorClass;
}

export async function loadLibrary(packageName = "ccxt"): Promise<Library> {
  try {
    return (await import(packageName)) as Library;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND")
      throw new SignalboxError("missing-package", `Cannot load the package ccxt: ${messageOf(error)}`);
    throw new SignalboxError(
      "missing-package",
      'A ccxt: source needs the optional package ccxt. Run "npm install ccxt" where you installed signalbox, with -g if that was global.',
    );
  }
}

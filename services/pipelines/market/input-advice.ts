import { count, fixed } from "../../core/text/number-format.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { warmUpBarsOf } from "./bars/price-guard.js";
import type { MarketSettings } from "./settings.js";
import type { Abstention } from "./signal.js";
import type { MarketState, SymbolState } from "./state.js";

/** The share of held bars that is worth a word. Every run warms up, so that takes more. */
const NOTABLE_SHARES: Record<Abstention, number> = { "price-jump": 0.05, "flat-prices": 0.05, "warming-up": 0.5 };
const JUMP_STEP_PERCENT = 5;

const NAME_SYMBOLS = "If a column tells instruments apart, name it with --columns symbol=HEADING.";

export const MARKET_CURES: Readonly<Record<string, string>> = {
  invalid:
    "The columns may be mixed up, or an adjusted close may stand beside prices that are not: name them with --columns, as in close=HEADING. " +
    "Check --decimal too. Prices of 0 or below suit only the daily pipeline.",
  revised:
    `Several rows have one symbol and time, but other prices. ${NAME_SYMBOLS} ` +
    "If they are bars of two lengths, read one with --where HEADING=CELL. If the times lack their clock, name that with --columns time=HEADING. Files of different instruments must not share a --symbol.",
  duplicate: "The same rows come more than once, as when files overlap or one is named twice. Nothing is lost by it.",
  late: "A log is taken in the order given, so sort it by time, and name older files first. Tables are sorted for you.",
  "basket-full": "Split the symbols among several runs, each with its own --basket.",
};

/** Says why the model abstained on many of the bars, if it did, and what would let it answer. */
export function adviseOnHolds(states: readonly MarketState[], settings: MarketSettings): string[] {
  const symbols = states.flatMap((state) => [...state.symbols.values()]);
  const barCount = sumOf(symbols, ({ guard }) => guard.tally.barCount);
  const explanations: Record<Abstention, () => string> = {
    "price-jump": () => explainJumps(symbols, settings),
    "flat-prices": () =>
      "because the price had stopped moving. The file may fill idle times with the last price: drop those rows, or use longer bars.",
    "warming-up": () =>
      `while the model warmed up. Each symbol needs ${warmUpBarsOf(settings)} bars for its first prediction, ` +
      "so give it more history or, from trades, shorter bars with --bar-seconds.",
  };
  return (Object.keys(explanations) as Abstention[]).flatMap((reason) => {
    const heldCount = sumOf(symbols, ({ guard }) => guard.tally.heldCounts[reason]);
    if (heldCount === 0 || heldCount < NOTABLE_SHARES[reason] * barCount) return [];
    return `${fixed(heldCount, 0)} of ${count(barCount, "signal")} held ${explanations[reason]()}`;
  });
}

function explainJumps(symbols: readonly SymbolState[], { jumpPercent }: MarketSettings): string {
  const jumps = count(
    sumOf(symbols, ({ guard }) => guard.tally.jumpCount),
    "jump",
  );
  const { name, guard } = symbols.reduce((a, b) =>
    b.guard.tally.largestJumpPercent > a.guard.tally.largestJumpPercent ? b : a,
  );
  const { largestJumpPercent, largestJumpMs } = guard.tally;
  const enoughPercent = (Math.floor(largestJumpPercent / JUMP_STEP_PERCENT) + 1) * JUMP_STEP_PERCENT;
  return (
    `after ${jumps} of over ${jumpPercent}% in the price. The largest is ${fixed(largestJumpPercent, 1)}%, in the ${name} bar of ${formatIsoTime(largestJumpMs)}. ` +
    `If such moves are real, pass --set market.jumpPercent=${enoughPercent}. If they are splits, use adjusted prices.`
  );
}

function sumOf(symbols: readonly SymbolState[], amountOf: (symbol: SymbolState) => number): number {
  return symbols.reduce((sum, symbol) => sum + amountOf(symbol), 0);
}

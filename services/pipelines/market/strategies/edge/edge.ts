import { MINUTE_MS } from "../../../../core/time/units.js";
import { returnBpsOf } from "../../scorecard/track-record.js";
import { defineStrategy } from "../strategy.js";
import { confidenceOf, createPaperTrader, tradeOnPaper } from "./paper-trader.js";
import { ReturnModel } from "./return-model.js";

const BANDS = [0.3, 0.6, 1, 2];
const LONG_GAP_MS = 30 * MINUTE_MS;
// Daily bars are always that far apart, so a gap must also be long beside the usual step.
const LONG_GAP_BARS = 5;
// Without some margin, the best rule would change at almost every bar, and each change can cost a trade.
const SWITCH_MARGIN = 1.05;

const WAITING = {
  noPattern: { position: 0, note: "Waiting, because recent returns have not foretold the next ones out of sample." },
  noGain: { position: 0, note: "Waiting, because its out-of-sample record shows no clear gain above costs." },
};

/** Trades a pattern in recent returns, but only while following it on paper has clearly gained more than it cost. */
export const edge = defineStrategy({
  name: "edge",
  params: { standardErrors: 3.5 },
  createState: () => ({
    model: new ReturnModel(),
    traders: BANDS.map(createPaperTrader),
    leader: 0,
    last: { time: NaN, open: NaN, close: NaN },
    barMs: Infinity,
  }),

  onBar({ bar: { time, open, close }, state, params, costBps }) {
    const { model, traders, last } = state;
    const gapMs = time - last.time;
    if (gapMs < state.barMs) state.barMs = gapMs;
    const isJoined = gapMs <= Math.max(LONG_GAP_MS, LONG_GAP_BARS * state.barMs);
    const earnedBps = returnBpsOf(last.open, open) || 0;
    const expectedBps = model.update(returnBpsOf(isJoined ? last.close : open, close), earnedBps);
    state.last = { time, open, close };

    for (let index = 0; index < traders.length; index++) {
      const trader = traders[index]!;
      tradeOnPaper(trader, earnedBps, expectedBps, costBps / 2);
      const toBeatBps = traders[state.leader]!.netBps;
      if (trader.netBps > Math.max(toBeatBps, SWITCH_MARGIN * toBeatBps)) state.leader = index;
    }
    const leader = traders[state.leader]!;
    if (expectedBps === 0) return WAITING.noPattern;
    return confidenceOf(leader) > params.standardErrors ? { position: leader.wanted } : WAITING.noGain;
  },
});

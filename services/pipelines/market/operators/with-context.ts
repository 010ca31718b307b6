import type { OperatorFunction } from "rxjs";
import { stage } from "../../../core/operators/stage.js";
import { extend } from "../../../core/operators/extend.js";
import { SECOND_MS } from "../../../core/time/units.js";
import type { NamedInputs } from "../../../learn/online/bayesian-correction.js";
import type { Headline } from "../context/recent-news.js";
import type { MarketSettings } from "../settings.js";
import type { BarWithFeatures } from "./with-features.js";

export interface BarWithContext extends BarWithFeatures {
  /** Inputs from the symbol's peers, news and fundamentals, where it has any. */
  readonly context: NamedInputs | undefined;
  /** The headlines that came since the symbol's previous bar. */
  readonly headlines: readonly Headline[] | undefined;
}

/** Adds what the log has told of the symbol's peers, news and fundamentals by this bar. It waits for none of them. */
export function withContext({ barSeconds }: MarketSettings): OperatorFunction<BarWithFeatures, BarWithContext> {
  return stage((step) => {
    const { bar, state, basket } = step;
    const hasPeers = basket.symbols.size > 1;
    const context = hasPeers ? state.openContext() : state.context;
    const next = extend<BarWithContext>(step);
    next.context = undefined;
    next.headlines = undefined;
    if (!context) return next;

    const inputs = new Map<string, number>();
    if (hasPeers) {
      const peers = [...basket.symbols.values()]
        .filter((peer) => peer !== state)
        .map((peer) => peer.openContext().moves);
      const { close, previousClose } = state.features.bar;
      const { shortestStepMs } = state.recent;
      // A bar ends by its own length, so that a peer's longer bar is not seen before it has ended.
      const ownEndMs = bar.time + (Number.isFinite(shortestStepMs) ? shortestStepMs : 0);
      context.moves.update(ownEndMs, step.breaksLabels ? 0 : Math.log(close / previousClose), peers, inputs);
    }
    const endMs = bar.time + barSeconds * SECOND_MS;
    next.headlines = context.news.update(endMs, inputs);
    context.fundamentals.update(endMs, inputs);
    // A trained model gets its inputs in 32 bits, and the online one must see the same values.
    for (const [name, value] of inputs) inputs.set(name, Math.fround(value));
    next.context = inputs;
    return next;
  });
}

import type { OperatorFunction } from "rxjs";
import { stage } from "../../../core/operators/stage.js";
import { extend } from "../../../core/operators/extend.js";
import type { AdmittedBar } from "./admit-bars.js";

export interface RememberedBar extends AdmittedBar {
  /** The time since the symbol's previous bar, or NaN for its first. */
  readonly gapMs: number;
}

/** Slides the window of recent bars, by which `admitBars` tells a repeated or late bar from a new one. */
export function rememberBars(): OperatorFunction<AdmittedBar, RememberedBar> {
  return stage((step) => {
    const { bar, state } = step;
    const next = extend<RememberedBar>(step);
    next.gapMs = bar.time - state.recent.latestTimeMs;
    state.recent.push(bar);
    return next;
  });
}

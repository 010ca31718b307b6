import type { OperatorFunction } from "rxjs";
import { stage } from "../../../core/operators/stage.js";
import { extend } from "../../../core/operators/extend.js";
import { chartedOf, type ChartedIndicators } from "../view.js";
import type { RememberedBar } from "./remember-bars.js";

export interface BarWithIndicators extends RememberedBar {
  /** The 54 indicators, in an array that the symbol's next bar overwrites unless `keepsValues` was asked for. */
  readonly indicators: Float64Array;
  /** A copy of the indicators that the page draws, since the bar may wait in a micro-batch. A replay draws none. */
  readonly charted: ChartedIndicators | undefined;
}

export function withIndicators(keepsValues = false): OperatorFunction<RememberedBar, BarWithIndicators> {
  return stage((step) => {
    const next = extend<BarWithIndicators>(step);
    const values = step.state.indicators.update(step.bar);
    next.indicators = keepsValues ? values.slice() : values;
    next.charted = step.plot && chartedOf(next.indicators);
    return next;
  });
}

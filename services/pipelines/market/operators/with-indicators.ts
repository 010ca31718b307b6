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

const COPIES_A_BLOCK = 128;
let block = new ArrayBuffer(0);
let usedBytes = 0;

export function withIndicators(keepsValues = false): OperatorFunction<RememberedBar, BarWithIndicators> {
  return stage((step) => {
    const next = extend<BarWithIndicators>(step);
    const values = step.state.indicators.update(step.bar);
    next.indicators = keepsValues ? copyOf(values) : values;
    next.charted = step.plot && chartedOf(next.indicators);
    return next;
  });
}

/** Copies share blocks of memory, because allocating for each is slow. */
function copyOf(values: Float64Array): Float64Array {
  if (usedBytes + values.byteLength > block.byteLength)
    [block, usedBytes] = [new ArrayBuffer(COPIES_A_BLOCK * values.byteLength), 0];
  const copy = new Float64Array(block, usedBytes, values.length);
  usedBytes += values.byteLength;
  copy.set(values);
  return copy;
}

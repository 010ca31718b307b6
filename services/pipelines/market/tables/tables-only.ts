import type { KeyInfo, Pipeline } from "../../../core/contract/pipeline.js";
import { zoneFinder } from "../../../core/contract/settings.js";
import { withTablesOnlyForm } from "../../../core/contract/tables-only-form.js";
import type { Candle } from "../bars/candle.js";
import type { MarketEvent } from "../events.js";
import { FEATURE_SETS } from "../features/feature-sets.js";
import { EMA_COLUMN, SMA_COLUMN } from "../features/trend.js";
import { INDICATOR_COLUMNS } from "../indicators/columns.js";
import { Ema } from "../indicators/trend/ema.js";
import { Sma } from "../indicators/trend/sma.js";
import type { MarketModel } from "../models/active-model.js";
import type { MarketSettings } from "../settings.js";
import { MarketState, type Indicators } from "../state.js";

/**
 * Lets a job on tables compute only the two indicators that the default features read, unless a strategy, a setting or
 * the model reads others. A service keeps all 54 warm, since its next model or strategy may want any.
 */
export function sparingIndicators<Some extends Pipeline<MarketEvent, MarketState>>(
  pipeline: Some,
  settings: MarketSettings,
  model: MarketModel | undefined,
): Some {
  const features = model?.trained?.features ?? FEATURE_SETS.default;
  if (pipeline.policy || settings.include.length > 0 || features !== FEATURE_SETS.default) return pipeline;
  const zoneOf = zoneFinder(settings);
  const createState = (keyInfo: KeyInfo): MarketState =>
    new MarketState(keyInfo, settings, zoneOf, undefined, TrendIndicators);
  return withTablesOnlyForm(pipeline, { createState } as Partial<Some>);
}

class TrendIndicators implements Indicators {
  readonly values = new Float64Array(INDICATOR_COLUMNS.length).fill(NaN);
  private readonly ema = new Ema(5);
  private readonly sma = new Sma(20);

  update({ close }: Candle): Float64Array {
    this.values[EMA_COLUMN] = this.ema.update(close);
    this.values[SMA_COLUMN] = this.sma.update(close);
    return this.values;
  }

  persist(): void {
    throw new Error("A state with only some of its indicators cannot be saved.");
  }
}

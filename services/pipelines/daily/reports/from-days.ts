import { ignoreElements, tap } from "rxjs";
import type { RowRecord } from "../../../core/contract/input-record.js";
import type { TableReading } from "../../../core/contract/configured-pipeline.js";
import type { Pipeline } from "../../../core/contract/pipeline.js";
import type { Day } from "../events.js";
import { addToMonth } from "../operators/add-to-month.js";
import { dailyPipeline } from "../pipeline.js";
import type { DailySettings } from "../settings.js";
import type { DailySignal } from "../signal.js";
import type { TickerState } from "../state.js";
import { readDailyTables } from "../tables/daily-tables.js";
import type { FastPath } from "../tables/fast-path/fast-path.js";

/**
 * The pipeline without its signals, for a report that is drawn from the states at the end. A table's plain lines
 * take the fast path straight to their tickers' states, and the others go through the host.
 */
export class Summariser {
  readonly pipeline: Pipeline<Day, TickerState, DailySignal> = {
    ...dailyPipeline(),
    process: (inputs) =>
      inputs.pipe(
        tap(({ state }) => this.fastPath.tickers.set(state.ticker, state)),
        addToMonth(),
        ignoreElements(),
      ),
  };

  constructor(
    private readonly settings: DailySettings,
    private readonly fastPath: FastPath,
  ) {}

  readTables(files: readonly string[], reading: TableReading): AsyncIterable<RowRecord[]> {
    // A log before these tables may have reset a ticker.
    this.fastPath.forgetTickers();
    return readDailyTables(files, this.settings, reading, this.fastPath);
  }
}

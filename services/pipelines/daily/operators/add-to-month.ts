import { pipe, tap, type MonoTypeOperatorFunction } from "rxjs";
import { admit } from "../../../core/operators/admit.js";
import type { Input } from "../../../core/contract/pipeline.js";
import type { Day } from "../events.js";
import { lowOf } from "../prices.js";
import type { TickerState } from "../state.js";

const BELOW_ZERO =
  "Some prices are below zero, and are taken as given. If a minus sign means something else in this data, remove it first.";

/** Adds each day to its month, in whatever order they come. Of two with one date, the first stands. */
export function addToMonth(): MonoTypeOperatorFunction<Input<Day, TickerState>> {
  return pipe(
    admit<Day, TickerState>((day, state) =>
      state.add(day)
        ? undefined
        : { code: "duplicate", message: `${day.ticker} already has ${day.date}. The first stands.` },
    ),
    tap(({ event: { close, low, high }, warn }) => {
      if (close < 0 || lowOf(close, low ?? 0, high ?? 0) < 0) warn(BELOW_ZERO);
    }),
  );
}

import type { Measurement } from "../../../core/contract/pipeline.js";
import { watched } from "../../../core/contract/watch-list.js";
import { HOUR_MS, SECOND_MS } from "../../../core/time/units.js";
import type { NetworkState } from "../state.js";
import type { NamedPunctuality, CombinedRecord } from "./combined-record.js";

const LATE_SCORES = ["accuracy", "precision", "recall", "f1"] as const;

export function measurementsOf(combined: CombinedRecord): Measurement[] {
  const { forecasts, predictors, settings } = combined;
  const settled = forecasts.model.errorsByCallsAhead.flatMap(({ count }, place) => {
    const labels = { calls_ahead: String(place + 1) };
    const coverage = forecasts.coveredCounts[place]! / count;
    return [
      { name: "settled_forecasts", help: "Forecasts whose call has happened.", labels, value: count },
      {
        name: "interval_coverage_ratio",
        help: "Share of outcomes within their 80% intervals.",
        labels,
        value: coverage,
      },
    ];
  });
  const scores = predictors.flatMap(([predictor, { errorsByCallsAhead, lateOrNot }]) => [
    ...errorsByCallsAhead.flatMap(({ mae, rmse }, place) => {
      const labels = { predictor, calls_ahead: String(place + 1) };
      return [
        { name: "mae_seconds", help: "Mean absolute error of forecasts.", labels, value: mae },
        { name: "rmse_seconds", help: "Root mean squared error of forecasts.", labels, value: rmse },
      ];
    }),
    ...LATE_SCORES.map((score) => ({
      name: `late_${score}_ratio`,
      help: `The ${score} of the answer to "will it be late?".`,
      labels: { predictor },
      value: lateOrNot[score],
    })),
  ]);
  const punctuality = (kind: "line" | "stop", watchList: readonly string[]): Measurement[] =>
    watched(combined.punctualityBy(`${kind}s`), watchList, settings.watchLimit).flatMap((entry) =>
      punctualityOf(kind, entry),
    );
  return [
    ...watched(combined.networks, [], settings.watchLimit).flatMap(networkMeasurements),
    ...settled,
    ...scores,
    ...operatorMeasurements(combined),
    ...punctuality("line", settings.watchLines),
    ...punctuality("stop", settings.watchStops),
  ];
}

function operatorMeasurements({ operator: { model, operator } }: CombinedRecord): Measurement[] {
  return [
    {
      name: "compared_estimates",
      help: "Sampled estimates of the operator whose call has happened.",
      value: operator.count,
    },
    ...Object.entries({ model, operator }).map(([predictor, { mae }]) => ({
      name: "compared_mae_seconds",
      help: "Mean absolute error of our forecasts and of the operator's estimates, as both stood at the same moments.",
      labels: { predictor },
      value: mae,
    })),
  ];
}

function networkMeasurements({ name, journeys, forecaster, record }: NetworkState): Measurement[] {
  return [
    { name: "open_journeys", help: "Journeys that are announced, running or lately ended.", value: journeys.size },
    {
      name: "following_baseline",
      help: "1 while forecasts follow a baseline that the model is losing to.",
      value: Number(forecaster.basis !== "model"),
    },
    {
      name: "last_call_timestamp_seconds",
      help: "When a train last reported a call.",
      value: record.whole.calls > 0 ? record.whole.lastCallMs / SECOND_MS : NaN,
    },
    {
      name: "next_due_timestamp_seconds",
      help: "By when, after the last report, the timetable calls for reports of two trains.",
      value: journeys.nextDueMs(record.whole.lastCallMs) / SECOND_MS,
    },
    {
      name: "running_journeys",
      help: "Journeys whose train has reported, and has calls still to make.",
      value: journeys.runningCount(record.whole.lastCallMs),
    },
    {
      name: "last_event_timestamp_seconds",
      help: "The time of the network's latest event of any type.",
      value: journeys.latestEventMs() / SECOND_MS,
    },
    {
      name: "feed_steady",
      help: "1 if the last ten minutes of events had no gap of over two minutes.",
      value: Number(journeys.pace.isSteady),
    },
  ].map((measurement) => ({ ...measurement, labels: { network: name } }));
}

function punctualityOf(kind: string, { network, name, tally }: NamedPunctuality): Measurement[] {
  const ifRecent = (value: number): number =>
    network.record.whole.lastCallMs - tally.lastCallMs <= HOUR_MS ? value : NaN;
  return [
    { name: "calls", help: "Calls made.", value: tally.calls },
    { name: "cancelled_calls", help: "Calls cancelled.", value: tally.cancelledCalls },
    { name: "punctuality_ratio", help: "Share of calls that were not late.", value: tally.punctualCalls / tally.calls },
    {
      name: "recent_punctuality_ratio",
      help: "Share of the latest calls that were not late.",
      value: ifRecent(tally.recentPunctuality),
    },
    {
      name: "recent_delay_seconds",
      help: "Mean delay of the latest calls.",
      value: ifRecent(tally.recentDelaySeconds),
    },
  ].map((measurement) => ({
    ...measurement,
    name: `${kind}_${measurement.name}`,
    labels: { network: network.name, [kind]: name },
  }));
}

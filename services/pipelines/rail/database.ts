import type { DetailTable, SignalDatabase } from "../../core/contract/signal-database.js";
import { SECOND_MS } from "../../core/time/units.js";
import type { AnyRailSignal, CallForecast } from "./signal.js";

type ForecastRow = CallForecast & Pick<AnyRailSignal, "network" | "journey" | "line" | "time">;

const FORECASTS: DetailTable<AnyRailSignal, ForecastRow> = {
  rowsOf: ({ network, journey, line, time, forecasts }) =>
    forecasts.map((forecast) => ({ network, journey, line, time, ...forecast })),
  columns: {
    network: { type: "text" },
    journey: { type: "text" },
    line: { type: "text" },
    time: { type: "time" },
    seq: { type: "integer" },
    stop: { type: "text" },
    scheduled: { type: "time" },
    expected: { type: "time", of: ({ scheduled, delaySeconds }) => Date.parse(scheduled) + delaySeconds * SECOND_MS },
    delay_seconds: { type: "integer" },
    low_seconds: { type: "integer" },
    high_seconds: { type: "integer" },
    late_probability: { type: "number" },
    operator_delay_seconds: { type: "integer" },
  },
  indexes: [["stop", "network", "time"]],
};

export const RAIL_DATABASE: SignalDatabase<AnyRailSignal> = {
  columns: {
    network: { type: "text" },
    journey: { type: "text" },
    line: { type: "text" },
    destination: { type: "text" },
    time: { type: "time" },
    event: { type: "text" },
    seq: { type: "integer" },
    stop: { type: "text" },
    stop_name: { type: "text", of: ({ station }) => station?.name },
    latitude: { type: "number", of: ({ station }) => station?.latitude },
    longitude: { type: "number", of: ({ station }) => station?.longitude },
    delay_seconds: { type: "integer" },
    delay_class: { type: "text" },
    silence: { type: "text" },
    model: { type: "text" },
  },
  indexes: [
    ["network", "time"],
    ["network", "stop", "time"],
    ["journey", "time"],
  ],
  ageColumn: "time",
  details: { forecasts: FORECASTS },
};

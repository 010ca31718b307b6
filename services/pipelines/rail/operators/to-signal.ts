import { map, type OperatorFunction } from "rxjs";
import { formatIsoTime } from "../../../core/time/iso.js";
import { listForecasts } from "../passengers/items/forecast-item.js";
import { delayClassOf, type AnyRailSignal, type CallForecast, type RailRefresh, type RailSignal } from "../signal.js";
import { pointOf, RAIL_VIEW } from "../view.js";
import type { PredictedUpdate } from "./choose-and-keep-score.js";
import { DEFAULT_MODEL } from "../models/kinds.js";

export function toSignal(): OperatorFunction<PredictedUpdate, AnyRailSignal> {
  return map((step) => {
    const signal = step.isRefresh ? refreshOf(step) : signalOf(step);
    if (step.destination !== undefined) signal.destination = step.destination;
    if (step.station) signal.station = step.station;
    if (step.setItem) listForecasts(signal, step.journey, step.state, step.setItem);
    return signal;
  });
}

function signalOf(step: PredictedUpdate): RailSignal {
  const { state, journey, report, position, cancelled } = step;
  const call = report?.call ?? cancelled[0]!;
  const delaySeconds = (report ?? position)?.delaySeconds ?? null;
  const time = formatIsoTime(step.timeMs);
  const signal: RailSignal = {
    id: `${state.signalIdPrefix}${journey.encodedId}/${++journey.signalCount}@${time}`,
    network: state.name,
    journey: journey.id,
    line: step.line || null,
    seq: call.seq,
    stop: call.stop,
    event: report?.movement ?? "cancel",
    time,
    delaySeconds,
    delayClass: delaySeconds === null ? null : delayClassOf(delaySeconds),
    cancelled: report ? undefined : cancelled.map(({ seq }) => seq),
    model: step.model.name,
    basis: step.basis,
    forecasts: forecastsOf(step),
  };
  step.plot?.({ subject: RAIL_VIEW.subjectOf(signal), point: pointOf(signal, cancelled) });
  return signal;
}

/** Refreshes are counted apart, so that a report's signal has the same id with them or without. */
function refreshOf(step: PredictedUpdate): RailRefresh {
  const { state, journey, position } = step;
  const time = formatIsoTime(step.timeMs);
  return {
    id: `${state.signalIdPrefix}${journey.encodedId}/r${++journey.outlook.refreshCount}@${time}`,
    network: state.name,
    journey: journey.id,
    line: step.line || null,
    seq: position?.call.seq ?? null,
    stop: position?.call.stop ?? null,
    event: "refresh",
    time,
    delaySeconds: position?.delaySeconds ?? null,
    delayClass: position ? delayClassOf(position.delaySeconds) : null,
    lastHeard: position ? formatIsoTime(position.timeMs) : null,
    silence: step.silence,
    // A trained model knows only reports, so every refresh is the online model's.
    model: DEFAULT_MODEL,
    basis: step.basis,
    forecasts: forecastsOf(step),
  };
}

function forecastsOf({ callsAhead, predictions, operatorSeconds }: PredictedUpdate): CallForecast[] {
  return predictions.map(({ delaySeconds, lowSeconds, highSeconds, lateProbability }, index) => {
    const { seq, stop, due: scheduled } = callsAhead[index]!;
    const forecast: CallForecast = { seq, stop, scheduled, delaySeconds, lowSeconds, highSeconds, lateProbability };
    if (Number.isFinite(operatorSeconds?.[index])) forecast.operatorDelaySeconds = operatorSeconds![index];
    return forecast;
  });
}

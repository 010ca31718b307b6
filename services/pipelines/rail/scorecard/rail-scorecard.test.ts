import { expect, test } from "vitest";
import { replay } from "../../../runtime/replay/replay.js";
import { at, simulatedTrains, train } from "../../../testing/trains.js";
import { railPipeline } from "../pipeline.js";

const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;

test("equals a count made afterwards from the signals of two networks", async () => {
  const { signals, scorecard } = await replay(railPipeline(), [
    ...simulatedTrains(20),
    ...simulatedTrains(10, { seed: 2, network: "north" }),
  ]);
  const measurements = scorecard.measurements();
  const valueOf = (name, labels = {}) =>
    measurements.find(
      (each) => each.name === name && Object.entries(labels).every(([label, value]) => each.labels[label] === value),
    ).value;
  const outcomes = signals.filter(({ event, seq }) => event === "arrival" || (event === "departure" && seq === 1));
  const truths = new Map(
    outcomes.map(({ network, journey, seq, delaySeconds }) => [`${network} ${journey} ${seq}`, delaySeconds]),
  );
  const settled = signals
    .flatMap((signal) =>
      signal.forecasts.map((forecast, i) => ({
        ...forecast,
        now: signal.delaySeconds,
        ahead: i + 1,
        truth: truths.get(`${signal.network} ${signal.journey} ${forecast.seq}`),
      })),
    )
    .filter(({ truth }) => truth !== undefined);

  for (const [predictor, said, saidLate] of [
    ["model", (f) => f.delaySeconds, (f) => f.lateProbability >= 0.5],
    ["stays-the-same", (f) => f.now, (f) => f.now >= 120],
  ]) {
    const errors = settled.filter(({ ahead }) => ahead === 3).map((f) => said(f) - f.truth);
    expect(valueOf("mae_seconds", { predictor, calls_ahead: "3" })).toBeCloseTo(mean(errors.map(Math.abs)), 9);
    expect(valueOf("rmse_seconds", { predictor, calls_ahead: "3" })).toBeCloseTo(
      Math.sqrt(mean(errors.map((error) => error ** 2))),
      9,
    );
    const precision = mean(settled.filter(saidLate).map((f) => f.truth >= 120));
    const recall = mean(settled.filter((f) => f.truth >= 120).map(saidLate));
    const exact = {
      accuracy: mean(settled.map((f) => saidLate(f) === f.truth >= 120)),
      precision,
      recall,
      f1: 2 / (1 / precision + 1 / recall),
    };
    for (const [score, value] of Object.entries(exact))
      expect(valueOf(`late_${score}_ratio`, { predictor })).toBeCloseTo(value, 9);
  }
  expect(valueOf("interval_coverage_ratio", { calls_ahead: "2" })).toBeCloseTo(
    mean(settled.filter(({ ahead }) => ahead === 2).map((f) => f.lowSeconds <= f.truth && f.truth <= f.highSeconds)),
    9,
  );
  for (const [kind, name] of [
    ["line", "S2"],
    ["stop", "Riverside"],
  ]) {
    const calls = outcomes.filter((signal) => signal.network === "north" && signal[kind] === name);
    expect(valueOf(`${kind}_punctuality_ratio`, { network: "north", [kind]: name })).toBeCloseTo(
      mean(calls.map(({ delaySeconds }) => delaySeconds < 120)),
      9,
    );
  }
  expect(scorecard.text()).toMatch(
    /calls ahead +model +stays the same +median table.*intervals covered.*F1.*by line.*south: S1.*by stop/s,
  );
});

test("gives metrics for the first stops seen, or for those on the watch list", async () => {
  const t = train(
    "T1",
    Array.from({ length: 80 }, (_, i) => `stop ${i}`),
  );
  async function stopsWith(options) {
    const { scorecard } = await replay(railPipeline(options), [t.timetable, ...t.runs()]);
    return scorecard
      .measurements()
      .filter(({ name }) => name === "stop_calls")
      .map(({ labels }) => labels.stop);
  }
  expect(await stopsWith({ watchLimit: 50 })).toEqual(t.timetable.calls.slice(0, 50).map(({ stop }) => stop));
  expect(await stopsWith({ watchStops: "stop 70, elsewhere" })).toEqual(["stop 70"]);
});

test("says when a train last reported, however long clocks go on arriving", async () => {
  const t = train("T1", "ABC");
  const clocks = Array.from({ length: 24 }, (_, i) => ({ type: "clock", network: "south", time: at(60 * (i + 1)) }));
  const { scorecard } = await replay(railPipeline(), [t.timetable, t.departs(1, 2), ...clocks]);
  const { value } = scorecard.measurements().find(({ name }) => name === "last_call_timestamp_seconds");
  expect(value * 1000).toBe(Date.parse(at(2)));
});

test("says when a report is next due, so that a silent feed can be told from a closed railway", async () => {
  const [t, next, tomorrow] = [train("T1", "ABC"), train("T2", "ABC", 5), train("T3", "ABC", 600)];
  const timetables = [t, next, tomorrow].map(({ timetable }) => timetable);
  const weather = { type: "weather", network: "south", time: at(60), values: { rain: 1 } };
  async function nextDue(...events) {
    const { scorecard } = await replay(railPipeline(), events);
    return scorecard.measurements().find(({ name }) => name === "next_due_timestamp_seconds").value * 1000;
  }
  expect(await nextDue(...timetables, t.departs(1), weather)).toBe(Date.parse(at(9)));
  expect(await nextDue(...timetables, t.departs(1), t.cancel(1))).toBe(Date.parse(at(600)));
  expect(await nextDue(...timetables, ...t.runs(), ...next.runs())).toBeNaN();
});

test("says whether trains are running and events come steadily, so that a dead feed shows before a train is overdue", async () => {
  const [t, tomorrow] = [train("T1", "ABC"), train("T2", "ABC", 600)];
  const clocks = (...minutes) => minutes.map((minute) => ({ type: "clock", network: "south", time: at(minute) }));
  async function measured(...events) {
    const { scorecard } = await replay(railPipeline(), [t.timetable, tomorrow.timetable, ...events]);
    return Object.fromEntries(scorecard.measurements().map(({ name, value }) => [name, value]));
  }
  expect(await measured(t.departs(1))).toMatchObject({ running_journeys: 1, feed_steady: 0 });
  expect(await measured(...t.runs(), ...clocks(700, 702, 704, 706, 708, 710))).toMatchObject({
    running_journeys: 0,
    feed_steady: 1,
    last_event_timestamp_seconds: Date.parse(at(710)) / 1000,
  });
  expect(await measured(...clocks(700, 702, 704, 706, 708, 710, 713, 714))).toMatchObject({ feed_steady: 0 });
});

import { expect, test } from "vitest";
import { replay } from "../../../runtime/replay/replay.js";
import { scratchFile } from "../../../testing/command.js";
import { at, simulatedTrains, train } from "../../../testing/trains.js";
import { rail } from "../definition.js";
import { railPipeline } from "../pipeline.js";

const signalsOf = async (events, options) => (await replay(railPipeline(options), events)).signals;
const { timetable, departs, arrives, cancel } = train("T1", "ABCD");

test("include adds its fields, and changes no other", async () => {
  const events = simulatedTrains(2, { isPlain: false });
  const without = (key, value) =>
    ["destination", "station", "operatorDelaySeconds"].includes(key) ? undefined : value;
  const [plain, full] = [
    await signalsOf(events, { refreshSeconds: 60 }),
    await signalsOf(events, { refreshSeconds: 60, include: ["all"] }),
  ];
  expect(JSON.stringify(full, without)).toBe(JSON.stringify(plain));
  expect(full.filter(({ stop, station }) => stop !== null && !(station.latitude > 50))).toEqual([]);
});

test("the destination is the headsign until the train is cut short, and unknown without a timetable", async () => {
  const stray = { ...departs(1, 9), journey: "T2", stop: "A", scheduled: at(0) };
  const events = [{ ...timetable, headsign: "Seaside" }, departs(1), cancel(2, [4]), stray];
  const signals = await signalsOf(events, { include: ["destination"] });
  expect(signals.map(({ destination }) => destination)).toEqual(["Seaside", "C", undefined]);
});

test("a forecast has the operator's estimate as it then stood", async () => {
  const estimate = (minute, calls) => ({ type: "estimate", network: "south", journey: "T1", time: at(minute), calls });
  const events = [timetable, estimate(-1, [{ seq: 3, arrival: at(22) }]), departs(1), estimate(1, []), arrives(2)];
  const signals = await signalsOf(events, { include: ["estimates"] });
  expect(signals.map(({ forecasts }) => forecasts.map((each) => each.operatorDelaySeconds))).toEqual([
    [undefined, 180, undefined],
    [undefined, undefined],
  ]);
});

test("a table of stations, such as a GTFS stops.txt, overrides the timetable's coordinates", async () => {
  const stations = scratchFile("stops.txt", "stop_id,stop_code,stop_name,stop_lat,stop_lon\nA,7,Abbey,51.5,-0.25\n");
  const { pipeline } = await rail.configure({ include: "station", stations });
  const calls = timetable.calls.map((call) => ({ ...call, latitude: 1, longitude: 2 }));
  const { signals } = await replay(pipeline, [{ ...timetable, calls }, departs(1), arrives(2)]);
  expect(signals.map(({ station }) => station)).toEqual([
    { name: "Abbey", latitude: 51.5, longitude: -0.25 },
    { latitude: 1, longitude: 2 },
  ]);
});

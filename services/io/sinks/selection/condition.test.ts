import { expect, test } from "vitest";
import { z } from "zod";
import { marketSignalSchema } from "../../../pipelines/market/signal.js";
import { railSignalSchema } from "../../../pipelines/rail/signal.js";
import { parseCondition } from "./condition.js";
import { SignalFields } from "./signal-fields.js";

const [RAIL, MARKET, UNKNOWN] = [railSignalSchema, marketSignalSchema, z.unknown()].map((s) => new SignalFields(s));
const REPORT = {
  line: null,
  journey: "007",
  stop: "Elephant and Castle",
  event: "arrival",
  time: "2024-05-14T08:00:00.000Z",
  delaySeconds: 600,
  forecasts: [
    { stop: "A", delaySeconds: 500 },
    { stop: "B", delaySeconds: 700 },
  ],
};

test.each([
  ["delaySeconds>600", false],
  ["delaySeconds >= 600", true],
  ["delaySeconds=6e2", true],
  ["forecasts.delaySeconds>600", true],
  ["forecasts[0].delaySeconds>600", false],
  ["forecasts.1.delaySeconds>600", true],
  ["forecasts[-1].stop==B", true],
  ["forecasts[stop=A].delaySeconds>600", false],
  ["forecasts[stop=C].delaySeconds<600", false],
  ["forecasts.stop!=A", false],
  ["event=cancel,arrival", true],
  ["event=cancel or delaySeconds>0 and line=null", true],
  ["event=arrival && delaySeconds<0", false],
  ["stop='Elephant and Castle'", true],
  ["journey=7", false],
  ["silence=null", true],
  ["silence!=train", true],
  ["time>2024-05-14T09:30:00+02:00", true],
])("%s is %s, with a schema or without", (text, holds) => {
  for (const fields of [RAIL, UNKNOWN]) expect(parseCondition(text, fields)(REPORT)).toBe(holds);
});

test("null is neither above nor below a number, and a record has any field", () => {
  expect(parseCondition("probability<0.4", MARKET)({ probability: null })).toBe(false);
  expect(parseCondition("values.RSI14>70", MARKET)({ values: { RSI14: 71 } })).toBe(true);
});

test.each([
  ["delaySecond>600", /"delaySecond".*Choose from .*delaySeconds/],
  ["forecasts.delay>600", /"delay".*Choose from seq, stop/],
  ["forecasts[station=A].seq=1", /"station"/],
  ["stop[0]=A", /not a list/],
  ["delaySeconds", /Put it in quotes/],
  ["delaySeconds=>600", /not a comparison/],
  ["delaySeconds>10m", /not a number/],
  ["event=canceled", /Choose from arrival, departure, cancel, refresh/],
  ["stop>5", /neither a number nor a time/],
  ["time>08:00", /not a time/],
  ["forecasts=1", /fields of its own/],
  ["stop=A,delaySeconds>5", /not one value/],
])("%s is refused", (text, message) => expect(() => parseCondition(text, RAIL)).toThrow(message));

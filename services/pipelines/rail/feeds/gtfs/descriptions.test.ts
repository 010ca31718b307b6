import { describe, expect, test } from "vitest";
import { zipOf } from "../../../../testing/archives.js";
import { feedMessage, RELATIONSHIP, STATIC_FILES } from "../../../../testing/gtfs.js";
import { at, day, run } from "./testing/read-messages.js";

const TRIPS = "route_id,trip_id,trip_headsign,direction_id\nr1,DAY,Dell via Bay,1\nr1,NIGHT,,\nr1,OFTEN,,0";

async function timetableOf(trip, files = {}, time = at(7, 50)) {
  const { ofType, said } = await run(
    [feedMessage(time, trip)],
    zipOf({ ...STATIC_FILES, "trips.txt": TRIPS, ...files }),
  );
  return { ...JSON.parse(JSON.stringify(ofType("timetable")[0])), said };
}

describe("a timetable names its run as the static feed's consumers do:", () => {
  const onTheDay = { routeId: "r1", startDate: "20240115" };
  const stops = (...seqs) => seqs.map((seq, index) => ({ seq, stop: "AB"[index], arrival: at(9, index) }));

  test.each([
    ["a scheduled trip", { ...day(), route: "Red line", direction: 0 }, { tripId: "DAY", directionId: 1 }],
    [
      "one with a start time",
      { ...day(), startTime: "08:00:00" },
      { tripId: "DAY", directionId: 1, startTime: "08:00:00" },
    ],
    ["one with nonsense for a start time", { ...day(), startTime: "\n" }, { tripId: "DAY", directionId: 1 }],
    [
      "one that runs by frequency",
      { id: "OFTEN", startTime: "08:10:00" },
      { tripId: "OFTEN", directionId: 0, startTime: "08:10:00" },
    ],
    [
      "a duplicate, by the trip that it copies and its own start",
      {
        id: "DAY",
        relationship: RELATIONSHIP.duplicated,
        copy: { id: "COPY", startDate: "20240115", startTime: "09:00:00" },
      },
      { tripId: "DAY", directionId: 1, startTime: "09:00:00", relationship: "duplicated" },
    ],
    [
      "an added trip",
      { id: "X", route: "r1", direction: 1, relationship: RELATIONSHIP.added, stops: stops(1, 2) },
      { tripId: "X", directionId: 1, relationship: "added" },
    ],
    [
      "one with no stop_sequence",
      { id: "X", route: "r1", relationship: RELATIONSHIP.added, stops: stops(undefined, undefined) },
      { tripId: "X", relationship: "added", hasOwnSeqs: true },
    ],
    [
      "one with no trip id, at a time when none starts",
      { route: "r1", direction: 0, startTime: "05:00:00", stops: stops(1, 2) },
      { directionId: 0, startTime: "05:00:00" },
    ],
  ])("%s", async (_, trip, expected) => {
    expect((await timetableOf(trip)).gtfsTrip).toEqual({ ...onTheDay, ...expected });
  });

  test("an undated trip after midnight, by its service day", async () => {
    expect((await timetableOf({ id: "NIGHT" }, {}, at(0, 5))).gtfsTrip.startDate).toBe("20240114");
  });
});

test("a timetable has its headsign and its stops' names, mended where an event could not hold them", async () => {
  const stops = `stop_id,stop_name\nA,"Ash,\tplatform\u00071"\nB,\nC,${"c".repeat(199)}🚆\nD,__proto__`;
  const { headsign, calls } = await timetableOf(day(), { "stops.txt": stops });
  expect([headsign, ...calls.map(({ stopName }) => stopName)]).toEqual([
    "Dell via Bay",
    "Ash, platform 1",
    undefined,
    "c".repeat(199),
    undefined,
  ]);
});

test.each([
  ["stops.txt", "Stops may have no names"],
  ["calendar.txt", "only within a service id"],
  ["transfers.txt", "only by block_id"],
])("an unreadable %s costs only what it would have added, and is explained", async (file, warning) => {
  const { calls, said } = await timetableOf(day(), { [file]: "some,other\n1,2" });
  expect([calls.length, said]).toEqual([4, expect.stringContaining(warning)]);
});

test("a timetable has those of its stops' coordinates that can be right", async () => {
  const stops = "stop_id,stop_lat,stop_lon\nA,51.5,-0.25\nB,,\nC,0,0\nD,5712345,412345";
  const { calls } = await timetableOf(day(), { "stops.txt": stops });
  expect(calls.map(({ latitude, longitude }) => [latitude, longitude].join())).toEqual(["51.5,-0.25", ",", ",", ","]);
});

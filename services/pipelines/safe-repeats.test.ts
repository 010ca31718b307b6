import { expect, test } from "vitest";
import { bars } from "../testing/bars.js";
import { simulatedDays } from "../testing/days.js";
import { runWithCuts } from "../testing/resume.js";
import { simulatedTrains } from "../testing/trains.js";
import { dailyPipeline } from "./daily/pipeline.js";
import { marketPipeline } from "./market/pipeline.js";
import { railPipeline } from "./rail/pipeline.js";

const MARKET_EVENTS = bars(90).flatMap((bar, minute) => {
  const [{ symbol, time }, timeMs] = [bar, Date.parse(bar.time)];
  return [
    bar,
    { type: "news", symbol, time, headline: `Profits rise by ${minute}%` },
    { type: "fundamentals", symbol, time, values: { eps: minute } },
    ...[1, 2].map((each) => ({
      type: "trade",
      symbol: "T",
      time: timeMs + each,
      price: bar.close + each,
      size: 1,
      id: `${minute}.${each}`,
    })),
    { type: "clock", symbol: "T", time: timeMs + 60_000 },
  ];
});

// A repeated estimate is taken as the operator saying it again, which may move a forecast.
const RAIL_EVENTS = simulatedTrains(2, { isPlain: false }).filter(({ type }) => type !== "estimate");

test.each([
  ["market", () => marketPipeline({ include: ["volume"] }), () => MARKET_EVENTS],
  ["rail", () => railPipeline({ refreshSeconds: 60 }), () => RAIL_EVENTS],
  ["daily", () => dailyPipeline(), () => simulatedDays(["ACME"]).slice(0, 300)],
])("repeating the posts that %s calls safe changes no signal", async (_, createPipeline, eventsOf) => {
  const [pipeline, events] = [createPipeline(), eventsOf()];
  const { signals } = await runWithCuts(createPipeline, events);
  for (const size of [1, 7, 100]) {
    const posts = Array.from({ length: Math.ceil(events.length / size) }, (_, index) =>
      events.slice(index * size, (index + 1) * size),
    );
    const isSafe = (post) => post.every((event) => pipeline.isSafeToRepeat(pipeline.eventSchema.parse(event)));
    const repeated = posts.flatMap((post) => (isSafe(post) ? [...post, ...post] : post));
    expect(repeated.length).toBeGreaterThan(1.5 * events.length);
    expect((await runWithCuts(createPipeline, repeated)).signals).toEqual(signals);
  }
});

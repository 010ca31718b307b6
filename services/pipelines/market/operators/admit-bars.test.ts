import { expect, test } from "vitest";
import { replay } from "../../../runtime/replay/replay.js";
import { timeAt } from "../../../testing/bars.js";
import { marketPipeline } from "../pipeline.js";

const barAt = (minute, [open, high, low, close]) => ({
  type: "bar",
  symbol: "A",
  time: timeAt(minute),
  open,
  high,
  low,
  close,
});

test("rounding noise widens a bar's range and leaves its close, but a tick outside is impossible", async () => {
  const noisy = [
    [41.2, 41.9, 41, 41.5],
    [41.5, 42.317204301075265, 41.4, 42.31720430107527],
    [42.3, 42.5, 41.80000000000001, 41.8],
  ].map((prices, minute) => barAt(minute, prices));
  const events = [...noisy, noisy[2], barAt(3, [97_000, 97_150, 96_900, 97_150.01])];
  const { signals, rejections } = await replay(marketPipeline({ include: "high,low" }), events);
  expect(signals.map(({ close, values }) => [close, values.high, values.low])).toEqual([
    [41.5, 41.9, 41],
    [42.31720430107527, 42.31720430107527, 41.4],
    [41.8, 42.5, 41.8],
  ]);
  expect(rejections.map(({ code }) => code)).toEqual(["duplicate", "invalid"]);
});

test("the noise of 32-bit floats is rounding too", async () => {
  const events = [barAt(0, [41.5, 42.317204, 41.4, 42.317207]), barAt(1, [42.3, 42.5, 41.800003, 41.799999])];
  const { signals, rejections } = await replay(marketPipeline({}), [...events, barAt(2, [42, 42.3172, 41, 42.3173])]);
  expect([signals.map(({ close }) => close), rejections.length]).toEqual([[42.317207, 41.799999], 1]);
});

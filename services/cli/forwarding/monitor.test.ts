import { afterEach, expect, test, vi } from "vitest";
import { ForwardMonitor } from "./monitor.js";

afterEach(() => vi.useRealTimers());

test("a step that waits while others deliver is stalled only once they stop, or something fails", () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  const monitor = new ForwardMonitor("market", "chat", { warn() {} });
  void monitor.during(new Promise(() => {}));
  vi.advanceTimersByTime(60_000);
  monitor.delivered(1);
  expect(monitor.stalledSeconds).toBe(0);
  vi.advanceTimersByTime(20_000);
  expect(monitor.stalledSeconds).toBe(20);
  monitor.failed("No.");
  expect(monitor.stalledSeconds).toBe(80);
});

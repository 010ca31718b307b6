import { expect, test } from "vitest";
import { healthOf } from "../runtime/host/partition-host.js";
import { probes } from "./probes.js";

const LIVE = { isReady: true, canServe: true };
const RECOVERING = { isReady: false, canServe: true };
const FAILED = { isReady: false, canServe: false };

test("readiness waits for start-up, and then fails only when no partition can serve", async () => {
  const service = { health: healthOf([{ health: RECOVERING }]) };
  const app = probes(service, AbortSignal.abort());
  const steps = [
    [
      [LIVE, RECOVERING],
      [503, 200, 503],
    ],
    [
      [LIVE, LIVE],
      [200, 200, 200],
    ],
    [
      [LIVE, RECOVERING],
      [200, 200, 503],
    ],
    [
      [LIVE, FAILED],
      [200, 200, 503],
    ],
    [
      [FAILED, FAILED],
      [503, 503, 503],
    ],
    [[], [200, 200, 200]],
  ];
  for (const [partitions, expected] of steps) {
    service.health = healthOf(partitions.map((health) => ({ health })));
    const answers = ["", "?require=serving", "?require=recovered"].map((query) => app.request(`/readyz${query}`));
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual(expected);
  }
});

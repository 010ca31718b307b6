import { expect, test, vi } from "vitest";
import { marketPipeline } from "../../pipelines/market/pipeline.js";
import { createLogger } from "../logger.js";
import { ServiceMetrics } from "../metrics/service-metrics.js";
import { Outage } from "../outage.js";
import { healthOf, PartitionHost } from "./partition-host.js";

test("after an outage a replica serves again as soon as its log answers, while its partition still recovers", async () => {
  let isLogDown = true;
  const answer = (value) => async () => {
    if (isLogDown) throw new Outage("The broker does not answer.");
    return value;
  };
  const log = { committed: answer({ offset: 7 }), highWatermark: answer(9), close: async () => undefined };
  // The recovery gets no further than asking for its snapshot.
  let failSnapshotRead;
  const snapshot = { manifest: () => new Promise((_, reject) => (failSnapshotRead = reject)) };
  const pipeline = marketPipeline();
  const host = new PartitionHost({
    name: "market.events partition 0",
    pipeline,
    partitionCount: 1,
    settings: { maxKeys: 1 },
    snapshots: [snapshot],
    failures: { load: async () => undefined },
    metrics: new ServiceMetrics([pipeline]).ofPartition(pipeline, 0),
    logger: createLogger("silent"),
    acquireLog: async () => log,
  });
  await vi.waitFor(() => expect(healthOf([host])).toMatchObject({ canServe: false, isReady: false }), 10_000);

  isLogDown = false;
  await vi.waitFor(() => expect(failSnapshotRead).toBeDefined(), 10_000);
  expect(healthOf([host])).toMatchObject({ canServe: true, isReady: false });

  const stopped = host.stop("moved");
  failSnapshotRead(new Outage("Redis does not answer."));
  await stopped;
});

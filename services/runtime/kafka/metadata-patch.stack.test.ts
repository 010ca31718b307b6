import { renameSync, writeFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { KafkaBroker } from "../../../scripts/stack/kafka-broker.js";
import { bars } from "../../testing/bars.js";
import { jsonLines, parseLines, scratchFile, signalbox } from "../../testing/command.js";
import { backtest, brokers, deployment, eventually } from "../../testing/deployment.js";
import { connectKafka, withAdmin } from "./client.js";
import { KafkaPartitionLog } from "./kafka-partition-log.js";
import { partitionOfKey } from "./partitioner.js";
import { boundsOf } from "./read-topic.js";
import { prepareEventsTopic, topicsOf } from "./topics.js";

describe.skipIf(!brokers)("on a broker that has lost a disk", () => {
  let [broker, folder, client] = [];
  const leadersOf = (topic) =>
    withAdmin(client.kafka, async (admin) => {
      const { topics } = await admin.fetchTopicMetadata({ topics: [topic] });
      return topics[0].partitions.toSorted((a, b) => a.partitionId - b.partitionId).map(({ leader }) => leader);
    });

  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), "signalbox-disks-"));
    const [sound, failing] = ["sound", "failing"].map((name) => join(folder, name));
    // The broker finds the failure when it next writes a checkpoint.
    const properties = [`log.dirs=${sound},${failing}`, "replica.high.watermark.checkpoint.interval.ms=200"];
    broker = await KafkaBroker.start({ isShortLived: true, properties });
    client = await connectKafka({ brokers: [broker.address] });
    // A new partition goes to the folder with the fewest, so each topic has one in each.
    const topics = ["stranger", "half.market.events"];
    for (const topic of topics) {
      await prepareEventsTopic(client.kafka, topic, 2);
      await eventually(() => boundsOf(client.kafka, topic));
    }
    renameSync(failing, `${failing}.gone`);
    writeFileSync(failing, "");
    for (const topic of topics) await eventually(async () => expect((await leadersOf(topic)).sort()).toEqual([-1, 1]));
  });

  afterAll(async () => {
    await broker?.remove();
    await rm(folder, { recursive: true, force: true });
  });

  test("serve, feed and status work beside a stranger's leaderless topic, and a partition is retaken", async () => {
    const events = bars(60);
    const live = await deployment({ brokers: broker.address });
    await live.feed(scratchFile("bars.jsonl", jsonLines(events.slice(0, 30))));
    const service = live.serve();
    await live.caughtUp();

    const topics = topicsOf("market", { topicPrefix: live.prefix });
    const address = { group: live.group, topics, partition: 0, partitionCount: 1 };
    await (await KafkaPartitionLog.acquire(client, address)).close();
    await live.feed(events.slice(30));
    await live.caughtUp();
    expect(service.logs().filter(({ msg }) => msg === "Partition recovered.")).toHaveLength(2);
    expect(await live.values("signals")).toEqual(await backtest(events));

    const status = await signalbox(["status", "--json", ...live.topicFlags, "--redis", live.redisServer.url]);
    expect(parseLines(status.stdout)).toMatchObject([{ topic: topics.events, committedOffset: 60, lag: 0 }]);
  });

  test("a leaderless partition of our own holds up neither the other nor the group", async () => {
    const live = await deployment({ brokers: broker.address, prefix: "half.", partitions: 2 });
    const led = (await leadersOf(live.topic("events"))).indexOf(1);
    const events = bars(30, { symbol: ["A", "B", "C", "D"].find((symbol) => partitionOfKey(symbol, 2) === led) });
    const service = live.serve("--workers", 1, "--session-seconds", 30);
    await live.feed(events);
    await eventually(async () => expect(await live.values("signals")).toEqual(await backtest(events)));
    const partitionAsked = live.admin((admin) => admin.fetchTopicOffsets(live.topic("events")));
    await expect(partitionAsked).rejects.toThrow("no leader");
    expect(service.logs().filter(({ assignment }) => assignment)).toHaveLength(1);
  });
});

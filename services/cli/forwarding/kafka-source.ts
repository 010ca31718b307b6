import { SignalboxError } from "../../core/errors.js";
import { SECOND_MS } from "../../core/time/units.js";
import type { Bounds } from "../../runtime/host/partition-log.js";
import { connectKafka, withAdmin, type KafkaAccess, type KafkaClient } from "../../runtime/kafka/client.js";
import { describeTopic } from "../../runtime/kafka/describe-topic.js";
import { errorTypeOf } from "../../runtime/kafka/failures.js";
import { GroupMembership } from "../../runtime/kafka/group-membership.js";
import { GroupOffsets, NO_MEMBER } from "../../runtime/kafka/group-offsets.js";
import { boundsOf } from "../../runtime/kafka/read-topic.js";
import { Outage } from "../../runtime/outage.js";
import { backOff } from "../../runtime/retry.js";
import { pause } from "../../runtime/waiting.js";
import { PartitionForwarder } from "./partition-forwarder.js";
import type { SourceContext } from "./source.js";
import { StartNote } from "./start-note.js";

const GROUP_CHECK_MS = SECOND_MS / 4;
const MAX_START_BACKOFFS = 4;

export interface KafkaSettings {
  readonly access: KafkaAccess;
  readonly topic: string;
  readonly sessionMs: number;
}

/** Forwards the partitions that the group gives this member. Heartbeats go on however long the target takes. */
export async function forwardFromKafka(settings: KafkaSettings, context: SourceContext): Promise<void> {
  const { topic, sessionMs } = settings;
  const { group, monitor, stop } = context;
  const kafka = await findPlace(settings, context);
  const offsets = new GroupOffsets(kafka, group, topic);
  const [leaving, failure] = [new AbortController(), new AbortController()];
  const fail = (error: unknown): void => failure.abort(error);
  const forwarders = new Map<number, PartitionForwarder>();
  const lags = new Map<number, number>();
  let assigned: readonly number[] = [];
  const membership = new GroupMembership(
    kafka,
    { group, topics: [topic], sessionMs },
    (assignment) => {
      assigned = assignment[topic] ?? [];
      monitor.logger.info({ partitions: assigned }, "Joined the group.");
      rebalance();
    },
    monitor.logger,
  );

  function rebalance(): void {
    const owned = membership.isCurrent && !stop.aborted && !failure.signal.aborted ? assigned : [];
    for (const [partition, forwarder] of forwarders) if (!owned.includes(partition)) forwarder.stop();
    for (const partition of owned.filter((each) => !forwarders.has(each))) {
      const forwarder = new PartitionForwarder({ kafka, topic, partition, offsets, membership, lags }, context);
      forwarders.set(partition, forwarder);
      void forwarder
        .run()
        .catch(fail)
        .finally(() => forwarders.delete(partition));
    }
  }

  const staying = membership.run(leaving.signal).catch(fail);
  // A first join may have to wait out the session of a member that was killed.
  let [memberAtMs, patienceMs, isLost] = [performance.now(), 2 * sessionMs, false];
  while (!(stop.aborted || failure.signal.aborted) || forwarders.size > 0) {
    rebalance();
    monitor.lags = membership.isCurrent ? lags : undefined;
    if (membership.isCurrent) {
      [memberAtMs, patienceMs, isLost] = [performance.now(), 0, false];
      monitor.sourceRecovered("group");
    } else if (!isLost && performance.now() - memberAtMs > patienceMs) {
      isLost = true;
      monitor.sourceFailed("group", `Kafka has not confirmed this member of ${group}.`, memberAtMs);
    }
    await pause(GROUP_CHECK_MS);
  }
  leaving.abort();
  await Promise.all([staying, offsets.close()]);
  failure.signal.throwIfAborted();
}

/** Waits for the topic, and gives a new group its place in every partition before it has any member. */
async function findPlace({ access, topic }: KafkaSettings, context: SourceContext): Promise<KafkaClient["kafka"]> {
  const { group, monitor, stop } = context;
  let { fromBeginning } = context;
  const note = new StartNote(context.folder, JSON.stringify([access.brokers, topic]));
  const nowMs = Number(await note.firstNow(String(Math.floor(performance.timeOrigin))));
  for (let failures = 1; ; failures++) {
    let offsets: GroupOffsets | undefined;
    try {
      const { kafka } = await connectKafka(access);
      if (!(await describeTopic(kafka, topic))) {
        // All that the topic will hold is later than now.
        fromBeginning = true;
        throw new Outage(`There is no topic ${topic} yet, or the ACLs hide it. The service makes it when it starts.`);
      }
      const bounds = await boundsOf(kafka, topic);
      offsets = new GroupOffsets(kafka, group, topic);
      const isNew = (await offsets.read([...bounds.keys()])).size === 0;
      if (isNew) {
        const starts = fromBeginning
          ? bounds.map(({ startOffset }) => startOffset)
          : await offsetsAt(nowMs, kafka, topic, bounds);
        // A group that has members but no place has lost it with its topic, and they start from the beginning.
        await offsets.commit(NO_MEMBER, new Map(starts.entries())).catch(ignoreIfGroupHasMembers);
      }
      await note.remove();
      monitor.sourceRecovered("start");
      context.onStart(topic, isNew ? (fromBeginning ? "the beginning" : "now") : "its place");
      return kafka;
    } catch (error) {
      const isUnreachable = error instanceof SignalboxError && error.code === "kafka-unreachable";
      if (!(error instanceof Outage) && !isUnreachable) throw error;
      monitor.sourceFailed("start", error.message);
      await backOff(Math.min(failures, MAX_START_BACKOFFS), stop);
      stop.throwIfAborted();
    } finally {
      await offsets?.close();
    }
  }
}

/** By partition, where the signals begin that were written since a time, or are not committed yet. */
async function offsetsAt(
  timeMs: number,
  kafka: KafkaClient["kafka"],
  topic: string,
  bounds: readonly Bounds[],
): Promise<number[]> {
  const found = await withAdmin(kafka, (admin) => admin.fetchTopicOffsetsByTimestamp(topic, timeMs));
  const byPartition = new Map(found.map(({ partition, offset }) => [partition, Number(offset)]));
  return bounds.map(({ endOffset }, partition) => Math.min(endOffset, byPartition.get(partition) ?? endOffset));
}

function ignoreIfGroupHasMembers(error: unknown): void {
  if (errorTypeOf(error) !== "UNKNOWN_MEMBER_ID") throw error;
}

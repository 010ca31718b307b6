import { reachKafka } from "../../runtime/kafka/client.js";
import { EventSender, type OutgoingEvent } from "../../runtime/kafka/event-sender.js";
import { prepareEventsTopic, topicsOf } from "../../runtime/kafka/topics.js";
import type { InputRecord } from "../../stream/input-record.js";
import { kafkaAccess } from "../access.js";
import type { Options } from "../options.js";
import { note, writeLines } from "../terminal.js";

/** Where a feed's events go. */
export interface Destination {
  readonly name: string;
  readonly partitionCount?: number;
  send(events: readonly OutgoingEvent[]): Promise<void>;
  /** The newest records of the partitions that hold these keys, each partition's oldest first. */
  latest?(keys: readonly string[]): AsyncIterable<readonly InputRecord[]>;
  close(): Promise<void>;
}

export async function openDestination(pipeline: string, options: Options): Promise<Destination> {
  if (options.dryRun) {
    return {
      name: "standard output",
      send: (events) => writeLines(events.map(({ value }) => value)),
      close: () => Promise.resolve(),
    };
  }
  const client = await reachKafka(kafkaAccess(options));
  const topic = topicsOf(pipeline, options).events;
  const { partitionCount, warnings } = await prepareEventsTopic(client.kafka, topic, options.partitions);
  warnings.forEach(note);
  return EventSender.connect(client, topic, partitionCount);
}

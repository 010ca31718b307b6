import { SignalboxError } from "../../core/errors.js";
import { onOneLine } from "../../runtime/replay/event-log.js";
import type { OutgoingEvent } from "../../runtime/service.js";
import type { InputRecord } from "../../core/contract/input-record.js";
import { ApiClient } from "../../web/client.js";
import type { Invocation } from "../options/invocation.js";
import { kafkaAlternative } from "../service/kafka-alternative.js";
import { note, writeLines } from "../output/terminal.js";

const CHARACTERS_PER_POST = 1024 * 1024;

/** Where a feed's events go. */
export interface Destination {
  readonly name: string;
  /** A dry run can stand for any number of partitions, and a service's API hides how many it has. */
  readonly partitionCount: number | "any" | "hidden";
  send(events: readonly OutgoingEvent[]): Promise<void>;
  /** Yields the newest records of the partitions that hold these keys, oldest first within each partition. */
  latest?(keys: readonly string[]): AsyncIterable<readonly InputRecord[]>;
  close?(): Promise<void>;
}

export async function openDestination(pipeline: string, invocation: Invocation): Promise<Destination> {
  const { options } = invocation;
  if (options.dryRun)
    return {
      name: "standard output",
      partitionCount: "any",
      send: (events) => writeLines(events.map(({ value }) => value)),
    };
  const url = kafkaAlternative("url", invocation);
  if (url !== undefined) return overHttp(await ApiClient.connect(url, options.token, pipeline));
  return (await import("../service/over-kafka.js")).eventSender(pipeline, options);
}

export function overHttp(client: ApiClient): Destination {
  async function post(events: readonly OutgoingEvent[]): Promise<void> {
    const lines = events.map(({ value }) => onOneLine(value));
    const isSafeToRepeat = events.every((event) => event.isSafeToRepeat);
    const { accepted, rejected } = await client.post(
      lines,
      ({ message }) => note(`${message} Trying again.`),
      isSafeToRepeat,
    );
    if (rejected.length === 0) return;
    const finding = `${client.url} took ${accepted} of the last ${lines.length} events, which had all passed the same checks here.`;
    throw new SignalboxError(rejected[0]!.code, `${finding} ${rejected[0]!.message}`);
  }
  return {
    name: client.url,
    partitionCount: "hidden",
    latest: (keys) => client.recentEvents(keys),
    async send(events) {
      let [start, characters] = [0, 0];
      for (const [index, { value }] of events.entries()) {
        if ((characters += value.length) < CHARACTERS_PER_POST && index < events.length - 1) continue;
        await post(events.slice(start, index + 1));
        [start, characters] = [index + 1, 0];
      }
    },
  };
}

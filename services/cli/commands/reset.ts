import { UsageError } from "../../errors.js";
import { controlEventSchema, type ControlEvent } from "../../runtime/control.js";
import { reachKafka } from "../../runtime/kafka/client.js";
import { sendToEveryPartition } from "../../runtime/kafka/send-control.js";
import { topicsOf } from "../../runtime/kafka/topics.js";
import { describeMismatch } from "../../stream/schema-issues.js";
import { kafkaAccess } from "../access.js";
import type { Invocation } from "../invocation.js";
import { pipelineNamed } from "../pipelines.js";
import { note } from "../terminal.js";

export async function run({ args: [name, ...keys], options }: Invocation): Promise<void> {
  const topic = topicsOf(pipelineNamed(name!).name, options).events;
  if (options.all === keys.length > 0) throw new UsageError("Name the keys to forget, or pass --all.");
  const events: ControlEvent[] = options.all
    ? [{ type: "reset", all: true }]
    : keys.map((key) => ({ type: "reset", key }));
  const invalid = events.find((event) => !controlEventSchema.safeParse(event).success);
  if (invalid) throw new UsageError(`The ${describeMismatch(controlEventSchema, invalid, "reset")}`);

  await sendToEveryPartition(await reachKafka(kafkaAccess(options)), topic, events);
  note(`Sent a reset of ${options.all ? "every key" : keys.join(", ")} to ${topic}.`);
}

import { SignalboxError, UsageError } from "../../errors.js";
import { readModelFile } from "../../evaluation/starting-model.js";
import type { TrainableDefinition } from "../../evaluation/study.js";
import { encodeModelFile, type ModelFile } from "../../learn/trained/model-file.js";
import { assertFits, nameOf } from "../../learn/trained/trained-model.js";
import { controlEventSchema, MAX_MODEL_CHARACTERS, modelEvents } from "../../runtime/control.js";
import { reachKafka } from "../../runtime/kafka/client.js";
import { committedOf } from "../../runtime/kafka/committed.js";
import { sendToEveryPartition } from "../../runtime/kafka/send-control.js";
import { groupOf, topicsOf } from "../../runtime/kafka/topics.js";
import { describeMismatch } from "../../stream/schema-issues.js";
import { kafkaAccess } from "../access.js";
import type { Invocation } from "../invocation.js";
import { note, writeLines } from "../terminal.js";
import { trainable } from "../workbench.js";

export async function run({ args: [name, model], options }: Invocation): Promise<void> {
  const definition = trainable(name!);
  const { name: pipeline, onlineKinds } = definition;
  const file = onlineKinds.includes(model!) ? undefined : await checkedFile(model!, definition);
  const text = file ? encodeModelFile(file) : model!;
  if (text.length > MAX_MODEL_CHARACTERS)
    throw new SignalboxError(
      "too-large",
      `A published model may have at most ${MAX_MODEL_CHARACTERS} bytes. Train a smaller one.`,
    );
  const events = modelEvents(text, options.key);
  if (!controlEventSchema.safeParse(events[0]).success)
    throw new UsageError(`The ${describeMismatch(controlEventSchema, events[0], "model")}`);
  if (options.dryRun) {
    await writeLines(events.map((event) => JSON.stringify(event)));
    return;
  }

  const client = await reachKafka(kafkaAccess(options));
  const topic = topicsOf(pipeline, options).events;
  if (file) {
    // The service would refuse it too, but only to its own log. Its settings are committed with its offsets.
    const commits = await committedOf(client.kafka, groupOf(options), topic);
    for (const { history } of commits.values()) if (history) assertFits(file, pipeline, history.settings);
  }
  await sendToEveryPartition(client, topic, events);
  note(`Published ${file ? nameOf(file) : model!} for ${options.key ?? "every key"} to ${topic}.`);
}

/** Opens it as a service with the file's own settings would. */
async function checkedFile(path: string, definition: TrainableDefinition): Promise<ModelFile> {
  await definition.configure({ model: path });
  return readModelFile(path, definition.name, definition.onlineKinds);
}

import { controlMessages, type ControlEvent } from "../../runtime/control.js";
import { reachKafka, type KafkaClient } from "../../runtime/kafka/client.js";
import { sendToEveryPartition } from "../../runtime/kafka/send-control.js";
import { topicsOf } from "../../runtime/kafka/topics.js";
import { ApiClient } from "../../web/client.js";
import { kafkaAccess } from "./access.js";
import { overHttp } from "../feeding/destination.js";
import type { Invocation } from "../invocation.js";
import { placeOf } from "./place.js";

/** Sends them to --url or --brokers, and returns the name of where they went. */
export async function sendControl(
  pipeline: string,
  events: readonly ControlEvent[],
  invocation: Invocation,
  checkTopic?: (client: KafkaClient, topic: string) => Promise<void>,
): Promise<string> {
  const { options } = invocation;
  const messages = controlMessages(events);
  const url = placeOf("url", invocation);
  if (url !== undefined) {
    await overHttp(await ApiClient.reach(url, options.token, pipeline)).send(messages);
    return url;
  }
  const [client, topic] = [await reachKafka(kafkaAccess(options)), topicsOf(pipeline, options).events];
  await checkTopic?.(client, topic);
  await sendToEveryPartition(client, topic, messages);
  return topic;
}

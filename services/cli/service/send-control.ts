import { controlMessages, type ControlEvent } from "../../runtime/control.js";
import type { LearningSettings } from "../../stream/pipeline.js";
import { ApiClient } from "../../web/client.js";
import { overHttp } from "../feeding/destination.js";
import type { Invocation } from "../invocation.js";
import { placeOf } from "./place.js";

/** A way to every partition of one pipeline. */
export interface ControlPort {
  readonly name: string;
  send(messages: ReturnType<typeof controlMessages>): Promise<void>;
  /** Those that the service runs with, as far as they are known. Partitions may differ during a rebuild. */
  learningSettings(): Promise<LearningSettings[]>;
}

/** Sends them to --url or --brokers, unless `check` throws, and returns the name of where they went. */
export async function sendControl(
  pipeline: string,
  events: readonly ControlEvent[],
  invocation: Invocation,
  check?: (settings: LearningSettings) => void,
): Promise<string> {
  const port = await openPort(pipeline, invocation);
  if (check) for (const settings of await port.learningSettings()) check(settings);
  await port.send(controlMessages(events));
  return port.name;
}

async function openPort(pipeline: string, invocation: Invocation): Promise<ControlPort> {
  const { options } = invocation;
  const url = placeOf("url", invocation);
  if (url === undefined) return (await import("./at-brokers.js")).controlPort(pipeline, options);
  const client = await ApiClient.reach(url, options.token, pipeline);
  return { ...overHttp(client), learningSettings: () => Promise.resolve([client.learningSettings]) };
}

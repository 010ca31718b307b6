import type { PlaceStore } from "../../io/sinks/sink.js";
import { Outage } from "../../runtime/outage.js";
import { pause } from "../../runtime/waiting.js";
import { ApiClient } from "../../web/client.js";
import { withGrace } from "./delivery.js";
import type { SourceContext } from "./source.js";

const START_RETRY_MS = 200;

export interface StreamSettings {
  readonly url: string;
  readonly token: string | undefined;
  readonly places: PlaceStore;
}

/** Forwards a service's signal stream, and stores the stream's id after each batch that is delivered. */
export async function forwardFromStream(settings: StreamSettings, context: SourceContext): Promise<void> {
  const { url, places } = settings;
  const { group, monitor, delivery, stop, fromBeginning } = context;
  const deadline = withGrace(stop);
  const client = await connect(settings, context);
  let place = await monitor.during(places.load(group, stop));
  const from = place ? "its place" : fromBeginning ? "the beginning" : "now";
  let isStarted = false;
  await client.follow("signals", place ?? (fromBeginning ? "beginning" : "now"), {
    signal: stop,
    onStart: () => undefined,
    onOutage: ({ message }) => monitor.sourceFailed("stream", message),
    async onData(texts, position) {
      monitor.sourceRecovered("stream");
      await delivery.deliver(
        texts.map((json) => ({ json, location: position! })),
        { log: "stream", from: place ?? "", to: position! },
        deadline,
      );
      if (position !== place) await monitor.during(places.save(group, (place = position!), deadline));
      if (!isStarted) context.onStart(url, from);
      isStarted = true;
    },
  });
}

async function connect({ url, token }: StreamSettings, { pipeline, monitor, stop }: SourceContext): Promise<ApiClient> {
  for (;;) {
    try {
      return await ApiClient.connect(url, token, pipeline);
    } catch (error) {
      if (!(error instanceof Outage)) throw error;
      monitor.sourceFailed("stream", error.message);
      await pause(START_RETRY_MS, stop);
      stop.throwIfAborted();
    }
  }
}

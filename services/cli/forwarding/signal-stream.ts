import { SignalboxError } from "../../core/errors.js";
import { Outage } from "../../runtime/outage.js";
import { ApiClient, type StreamEvent } from "../../web/client.js";
import { lastSignalOf, offsetsOf, type StreamPlace } from "./stream-place.js";

/** A service's stream of signals, with the ends that its log had when it was opened. */
export class SignalStream {
  static async open(
    url: string,
    token: string | undefined,
    pipeline: string,
    stop: AbortSignal,
  ): Promise<SignalStream> {
    const client = await ApiClient.connect(url, token, pipeline);
    const idOf = async (from: string): Promise<string> => {
      const events = client.read("signals", from, stop);
      const { value } = await events.next();
      await events.return(undefined as never);
      return value[0]!.id;
    };
    const [end, beginning] = await Promise.all([idOf("now"), idOf("beginning")]);
    return new SignalStream(client, beginning, end, stop);
  }

  private constructor(
    private readonly client: ApiClient,
    readonly beginning: string,
    readonly end: string,
    private readonly stop: AbortSignal,
  ) {}

  /** Whatever the service says here is an outage, since opening the stream again shows whether it lasts. */
  async *read(position: string, signal = this.stop): AsyncGenerator<StreamEvent[]> {
    try {
      yield* this.client.read("signals", position, signal);
    } catch (error) {
      throw error instanceof SignalboxError ? new Outage(error.message) : error;
    }
  }

  /** A log that was made anew may have grown past a place, and then only its signals show that it is another. */
  async holds({ last }: StreamPlace, isCompacted: boolean): Promise<boolean> {
    if (!last) return true;
    const ends = offsetsOf(this.end);
    for await (const events of this.read(ends.with(last.partition, last.offset).join("-"))) {
      for (const event of events) {
        if (offsetsOf(event.id)[last.partition]! <= last.offset) continue;
        if (event.data !== undefined && event.partition === undefined) return true;
        const found = lastSignalOf(event);
        return found?.partition === last.partition && found.offset === last.offset
          ? found.digest === last.digest
          : isCompacted;
      }
    }
    return true;
  }
}

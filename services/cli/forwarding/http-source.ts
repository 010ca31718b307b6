import { SignalboxError } from "../../core/errors.js";
import { SECOND_MS } from "../../core/time/units.js";
import type { PlaceStore } from "../../io/sinks/sink.js";
import { Outage } from "../../runtime/outage.js";
import { backOff } from "../../runtime/retry.js";
import { inBackground } from "../../runtime/waiting.js";
import type { StreamEvent } from "../../web/client.js";
import { withGrace } from "./delivery.js";
import { digestOf } from "./identity.js";
import { SignalStream } from "./signal-stream.js";
import type { SourceContext } from "./source.js";
import { StartNote } from "./start-note.js";
import { fitted, lastSignalOf, locationOf, parsePlace, type StreamPlace } from "./stream-place.js";

/** Signals that come before a start from now has reached the service are missed, so it tries often until then. */
const MAX_BACKOFFS = { starting: 1, started: 5 };
const LASTING_REFUSALS = ["unauthorized", "unknown-pipeline"];
const LOSSES = {
  trimmed: "has dropped signals that were not forwarded yet",
  "made anew": "no longer holds the forwarder's place, so its log was made anew",
};

export interface StreamSettings {
  readonly url: string;
  readonly token: string | undefined;
  readonly places: PlaceStore;
  /** Whether a signal may have gone from the middle of the log. */
  readonly isCompacted: boolean;
}

/** Forwards a service's signal stream, and stores its place after each batch that is delivered. */
export class StreamForwarder {
  private readonly deadline: AbortSignal;
  private readonly name: string;
  private readonly note: StartNote;
  private place: StreamPlace | undefined;
  private failures = 0;

  constructor(
    private readonly settings: StreamSettings,
    private readonly context: SourceContext,
  ) {
    this.deadline = withGrace(context.stop);
    this.name = `${context.group}-${context.pipeline}-${digestOf(settings.url.replace(/\/+$/, ""))}`;
    this.note = new StartNote(context.folder, this.name);
  }

  async run(): Promise<void> {
    const { monitor, stop } = this.context;
    while (!stop.aborted) {
      try {
        const stream = await monitor.during(this.open());
        await this.follow(stream, await monitor.during(this.findPlace(stream)));
      } catch (error) {
        if (stop.aborted as boolean) return;
        if (!(error instanceof Outage)) throw error;
        monitor.sourceFailed("stream", error.message);
        await backOff(Math.min(++this.failures, MAX_BACKOFFS[this.place ? "started" : "starting"]), stop);
      }
    }
  }

  /** Once the address has proved right, an odd answer is likely to be a proxy's, or that of a service in trouble. */
  private async open(): Promise<SignalStream> {
    try {
      return await SignalStream.open(this.settings.url, this.settings.token, this.context.pipeline, this.context.stop);
    } catch (error) {
      if (!(error instanceof SignalboxError) || LASTING_REFUSALS.includes(error.code)) throw error;
      throw this.place || error.code === "no-such-topic" ? new Outage(error.message) : error;
    }
  }

  private async findPlace(stream: SignalStream): Promise<StreamPlace> {
    const { places, url } = this.settings;
    const { monitor, stop } = this.context;
    const now = this.place ? stream.end : await this.note.firstNow(stream.end);
    const known = this.place ?? parsePlace(await places.load(this.name, stop));
    if (!known) return this.firstPlace(stream, now);
    await this.note.remove();
    const { loss, place } = await this.locate(known, stream);
    if (!this.place) this.context.onStart(url, "its place");
    if (loss)
      monitor.logger.error({ code: "position-gone" }, `${url} ${LOSSES[loss]}. Going on from its oldest signal.`);
    return this.save(place);
  }

  /** A service that has moved has the same log at another address, so the place of the last address is tried. */
  private async firstPlace(stream: SignalStream, now: string): Promise<StreamPlace> {
    const { places, url } = this.settings;
    const { group, pipeline, stop, fromBeginning } = this.context;
    const pointer = `${group}-${pipeline}`;
    const lastName = await places.load(pointer, stop);
    const lastPlace = lastName === undefined ? undefined : parsePlace(await places.load(lastName, stop));
    const found = lastPlace && (await this.locate(lastPlace, stream));
    const inherited = found?.loss === "made anew" ? undefined : found?.place;
    const wanted = { position: fromBeginning ? stream.beginning : now };
    const place = await this.save(inherited ?? fitted(wanted, stream.beginning, stream.end).place);
    await places.save(pointer, this.name, stop);
    await this.note.remove();
    this.context.onStart(url, inherited ? "its place" : fromBeginning ? "the beginning" : "now");
    return place;
  }

  private async locate(known: StreamPlace, stream: SignalStream): Promise<ReturnType<typeof fitted>> {
    const found = fitted(known, stream.beginning, stream.end);
    const isSameLog = await stream.holds(found.place, this.settings.isCompacted);
    return isSameLog ? found : { loss: "made anew", place: { position: stream.beginning } };
  }

  /** Reads on while a batch is being written, so that batches grow in a backlog. */
  private async follow(stream: SignalStream, { position }: StreamPlace): Promise<void> {
    const { monitor, delivery, stop } = this.context;
    const reading = new AbortController();
    const hangUp = (): void => reading.abort();
    const waiting: StreamEvent[] = [];
    let writing: Promise<void> | undefined;
    const write = async (): Promise<void> => {
      do await this.forward(waiting.splice(0, delivery.maxBatchSignals));
      while (waiting.length > 0 && !stop.aborted);
      writing = undefined;
    };
    let recovery: NodeJS.Timeout | undefined;
    const recover = (): void => {
      this.failures = 0;
      monitor.sourceRecovered("stream");
    };
    stop.throwIfAborted();
    stop.addEventListener("abort", hangUp);
    try {
      for await (const events of stream.read(position, reading.signal)) {
        // A service that cannot read its log still gives the first id, and ends the stream just after.
        if (events.at(-1)!.id !== position) recover();
        else recovery ??= setTimeout(recover, SECOND_MS);
        waiting.push(...events);
        if (!writing) (writing = inBackground(write())).catch(hangUp);
        if (waiting.length >= delivery.maxBatchSignals) await writing;
      }
    } finally {
      clearTimeout(recovery);
      stop.removeEventListener("abort", hangUp);
      await writing;
    }
  }

  private async forward(events: readonly StreamEvent[]): Promise<void> {
    const signals = events.filter(({ data }) => data !== undefined);
    const stored = signals.map((event) => ({ json: event.data!, location: locationOf(event) }));
    const span = { log: "stream", from: this.place!.position, to: events.at(-1)!.id };
    await this.context.delivery.deliver(stored, span, this.deadline);
    const last = signals.length === 0 ? this.place!.last : lastSignalOf(signals.at(-1)!);
    await this.context.monitor.during(this.save({ position: span.to, last }));
  }

  private async save(place: StreamPlace): Promise<StreamPlace> {
    const text = JSON.stringify(place);
    if (text !== JSON.stringify(this.place)) await this.settings.places.save(this.name, text, this.deadline);
    return (this.place = place);
  }
}

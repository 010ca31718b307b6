import { messageOf, SignalboxError } from "../core/errors.js";
import { MAX_LINE_BYTES } from "../runtime/replay/event-log.js";
import { NotStored, Outage } from "../runtime/outage.js";
import { backOff } from "../runtime/retry.js";
import type { LineRecord } from "../core/contract/input-record.js";
import type { LearningSettings } from "../core/contract/pipeline.js";
import { readLines } from "../io/tables/files/lines.js";
import { MINUTE_MS } from "../core/time/units.js";
import { HEARTBEAT_MS, PARTITIONS_HEADER, indexSchema, receiptSchema, errorSchema, type Receipt } from "./protocol.js";

const POST_RETRY_FOR_MS = 2 * MINUTE_MS;
const SILENCE_MS = 3 * HEARTBEAT_MS;
// Keys are asked for in groups, because servers limit a URL's length.
const KEYS_PER_REQUEST = 200;
const NEVER_CONNECTED = ["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN", "UND_ERR_CONNECT_TIMEOUT"];

type StreamKind = "signals" | "rejected";

export interface StreamEvent {
  /** Where to resume after this event. */
  readonly id: string;
  /** A heartbeat has none. */
  readonly data?: string;
  readonly partition?: number;
}

export interface Listener {
  readonly signal: AbortSignal;
  /** Is called once the first connection is made. From then on nothing is missed. */
  onStart(): void;
  onData(texts: readonly string[]): Promise<void>;
  /** Is called once for each run of failures. */
  onOutage(outage: Outage): void;
}

/** A client for one pipeline of a running service, over its HTTP API. */
export class ApiClient {
  /** The service's learning settings, as they were when this client connected. */
  learningSettings: LearningSettings = {};

  /** Checks that the service runs this pipeline, or throws one error that says why it cannot be used. */
  static async connect(url: string, token: string | undefined, pipeline: string): Promise<ApiClient> {
    const client = new ApiClient(url.replace(/\/+$/, ""), token, pipeline);
    const index = indexSchema.safeParse(await jsonOf(await client.request(""))).data;
    if (!index) throw new SignalboxError("not-signalbox", `${url} does not answer as signalbox does. Check --url.`);
    client.learningSettings = index.learningSettings[pipeline] ?? {};
    if (index.pipelines.includes(pipeline)) return client;
    throw new SignalboxError("unknown-pipeline", `${url} runs ${index.pipelines.join(" and ")}, and not ${pipeline}.`);
  }

  private constructor(
    readonly url: string,
    private readonly token: string | undefined,
    private readonly pipeline: string,
  ) {}

  /**
   * Retries when nothing can have been stored. After a failure that leaves this in doubt it retries only if
   * `isSafeToRepeat`, since a trade with no id that is sent twice counts twice.
   */
  async post(lines: readonly string[], onWait: (outage: Outage) => void, isSafeToRepeat = false): Promise<Receipt> {
    // A kept connection may be closed just as it is used, whereas a new one that is refused leaves no doubt.
    const headers = { "Content-Type": "application/x-ndjson", Connection: isSafeToRepeat ? "keep-alive" : "close" };
    const init = { method: "POST", body: lines.join("\n"), headers };
    const deadlineMs = performance.now() + POST_RETRY_FOR_MS;
    let isInDoubt = false;
    for (let failures = 1; ; failures++) {
      try {
        const receipt = receiptSchema.safeParse(
          await jsonOf(await this.request(`/${this.pipeline}/events`, init)),
        ).data;
        if (receipt) return receipt;
        throw new Outage(`${this.url} gave no receipt.`);
      } catch (error) {
        if (!(error instanceof Outage)) throw error;
        isInDoubt ||= !(error instanceof NotStored);
        if ((isInDoubt && !isSafeToRepeat) || performance.now() > deadlineMs)
          throw isInDoubt
            ? new Outage(`${error.message} It may or may not have stored the last ${lines.length} events.`)
            : error;
        if (failures === 1) onWait(error);
        await backOff(failures);
      }
    }
  }

  async *recentEvents(keys: readonly string[]): AsyncGenerator<LineRecord[]> {
    for (let start = 0; start < keys.length; start += KEYS_PER_REQUEST) {
      const query = keys.slice(start, start + KEYS_PER_REQUEST).map((key) => `key=${encodeURIComponent(key)}`);
      const response = await this.request(`/${this.pipeline}/events?${query.join("&")}`);
      for await (const lines of readLines(this.bodyOf(response), MAX_LINE_BYTES))
        yield lines.map(({ line, bytes }) => ({ kind: "line", source: { file: this.url, line }, value: bytes }));
    }
  }

  /** Follows a stream through outages, missing and repeating nothing, until the listener's signal is aborted. */
  async follow(kind: StreamKind, from: "beginning" | "now", listener: Listener): Promise<void> {
    let [position, failures] = [from as string, 0];
    while (!listener.signal.aborted) {
      try {
        for await (const events of this.read(kind, position, listener.signal)) {
          if (position === from) listener.onStart();
          [position, failures] = [events.at(-1)!.id, 0];
          await listener.onData(events.flatMap(({ data }) => data ?? []));
        }
      } catch (error) {
        if (!(error instanceof Outage)) throw error;
        if (++failures === 1 && !(listener.signal.aborted as boolean)) listener.onOutage(error);
        await backOff(failures, listener.signal);
      }
    }
  }

  /** Reads a stream over one connection, whose end is an `Outage`. The first event has only the id of the start. */
  async *read(kind: StreamKind, from: string, signal: AbortSignal): AsyncGenerator<StreamEvent[], never> {
    const connection = new AbortController();
    const hangUp = (): void => connection.abort();
    signal.addEventListener("abort", hangUp);
    if (signal.aborted) hangUp();
    let silence = setTimeout(hangUp, SILENCE_MS);
    try {
      const init = { signal: connection.signal, headers: { [PARTITIONS_HEADER]: "true" } };
      const response = await this.request(`/${this.pipeline}/${kind}?from=${from}`, init);
      for await (const events of eventsIn(this.bodyOf(response))) {
        clearTimeout(silence);
        const ordinary = events.filter((event): event is StreamEvent => event.id !== undefined);
        if (ordinary.length > 0) yield ordinary;
        const failure = events.find(({ id }) => id === undefined);
        if (failure?.data) {
          const { code, message } = errorSchema.parse(JSON.parse(failure.data));
          throw new SignalboxError(code, `${this.url} cannot go on. ${message}`);
        }
        silence = setTimeout(hangUp, SILENCE_MS);
      }
      throw new Outage(`${this.url} ended the stream.`);
    } finally {
      clearTimeout(silence);
      signal.removeEventListener("abort", hangUp);
      hangUp();
    }
  }

  private async request(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = new Headers(init.headers);
    if (this.token !== undefined) headers.set("Authorization", `Bearer ${this.token}`);
    const response = await fetch(`${this.url}/v1${path}`, { ...init, headers, redirect: "manual" }).catch(
      (error: unknown) => {
        throw this.outageOf(error);
      },
    );
    if (response.ok) return response;
    const errorBody = errorSchema.safeParse(await jsonOf(response.clone())).data;
    if (!errorBody && response.status === 400 && init.method === "POST") return response;
    const reason =
      response.status === 401
        ? "It needs the right --token."
        : (errorBody?.message ?? (response.status > 501 ? "The service behind it may be down." : "Check --url."));
    const message = `${this.url} answered ${response.status}. ${reason}`;
    if (errorBody && response.headers.has("retry-after")) throw new NotStored(message);
    throw response.status > 500 ? new Outage(message) : new SignalboxError(errorBody?.code ?? "not-signalbox", message);
  }

  private async *bodyOf({ body }: Response): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) yield Buffer.from(chunk);
    } catch (error) {
      throw this.outageOf(error);
    }
  }

  private outageOf(error: unknown): Outage {
    const cause = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    const message = `Cannot reach ${this.url}: ${messageOf(cause) || (cause.code ?? "no answer")}.`;
    return NEVER_CONNECTED.includes(cause.code ?? "") ? new NotStored(message) : new Outage(message);
  }
}

function jsonOf(response: Response): Promise<unknown> {
  return response.json().catch(() => undefined);
}

/** Parses the complete server-sent events of our own stream. Each has an id, except a failure. */
async function* eventsIn(body: AsyncIterable<Buffer>): AsyncGenerator<Partial<StreamEvent>[]> {
  const decoder = new TextDecoder();
  let unfinished = "";
  for await (const chunk of body) {
    const blocks = (unfinished + decoder.decode(chunk, { stream: true })).split("\n\n");
    unfinished = blocks.pop()!;
    yield blocks.map((block) => ({
      id: /(?:^|\n)id: ([^\n]*)/.exec(block)?.[1],
      partition: block.startsWith("partition: ") ? parseInt(block.slice("partition: ".length)) : undefined,
      data: /\ndata: ([^\n]*)/.exec(block)?.[1],
    }));
  }
}

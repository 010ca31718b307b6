import { createHash } from "node:crypto";
import { setMaxListeners } from "node:events";
import { viewOf } from "../../core/contract/default-view.js";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { SECOND_MS } from "../../core/time/units.js";
import type { Span } from "../../io/sinks/selection/memory-store.js";
import type { OutgoingSignal, Sink } from "../../io/sinks/sink.js";
import type { Filters } from "./filters.js";
import type { ForwardMonitor } from "./monitor.js";
import type { Selector } from "./selector.js";

const DEFAULT_BATCH_SIGNALS = 100;
const GRACE_MS = 3 * SECOND_MS;

/** A signal as a source has read it. */
export interface StoredSignal {
  readonly json: string;
  /** Where it lies in the log, as PARTITION-OFFSET. */
  readonly location: string;
}

/** Takes what a source has read to the sink. */
export class Delivery {
  readonly maxBatchSignals: number;
  private readonly conditions: [string, readonly string[]][];
  private readonly view: ReturnType<typeof viewOf<unknown>>;

  constructor(
    pipeline: Pipeline,
    filters: Filters,
    private readonly sink: Sink,
    private readonly monitor: ForwardMonitor,
    private readonly selector?: Selector,
  ) {
    this.maxBatchSignals = sink.maxBatchSignals ?? DEFAULT_BATCH_SIGNALS;
    this.conditions = Object.entries(filters);
    this.view = viewOf(pipeline);
  }

  /** Resolves once the forwarder's place may move past these. */
  async deliver(stored: readonly StoredSignal[], span: Span, stop: AbortSignal): Promise<void> {
    const signals = stored.flatMap((each) => this.outgoing(each) ?? []);
    const write = async (chosen: readonly OutgoingSignal[]): Promise<void> => {
      if (chosen.length > 0) await this.monitor.during(this.sink.write(chosen, stop));
    };
    await (this.selector?.pass(signals, span, write) ?? write(signals));
  }

  private outgoing({ json, location }: StoredSignal): OutgoingSignal | undefined {
    const { view } = this;
    try {
      const value: unknown = JSON.parse(json);
      const isWanted = this.conditions.every(([filter, wanted]) =>
        view.valuesOf(value, filter).some((each) => wanted.includes(each as string)),
      );
      if (!isWanted) return undefined;
      const key: unknown = view.keyOf?.(value) ?? view.subjectOf(value);
      return { id: idOf(value, json, location), key: String(key), json, value };
    } catch {
      this.monitor.setAside(
        1,
        `The record at partition and offset ${location} is no signal of this pipeline, and stays in the log.`,
      );
      return undefined;
    }
  }
}

/** A signal with no id is known by where it lies. The digest tells it from one in the same place of a later log. */
function idOf(value: unknown, json: string, location: string): string {
  const id = (value as { id?: unknown } | null)?.id;
  if ((typeof id === "string" && id !== "") || typeof id === "number") return String(id);
  return `${location}-${createHash("sha256").update(json).digest("hex").slice(0, 16)}`;
}

/** Returns a signal that is aborted a little after `stop`, so that a write under way can end and need not be repeated. */
export function withGrace(stop: AbortSignal): AbortSignal {
  const late = new AbortController();
  setMaxListeners(0, late.signal);
  const countDown = (): void => void setTimeout(() => late.abort(), GRACE_MS).unref();
  if (stop.aborted) countDown();
  else stop.addEventListener("abort", countDown, { once: true });
  return late.signal;
}

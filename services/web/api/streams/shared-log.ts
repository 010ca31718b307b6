import { SECOND_MS } from "../../../core/time/units.js";
import type { Bounds } from "../../../runtime/host/partition-log.js";
import type { Gateway } from "../../../runtime/service.js";
import { MAX_SHARED_BYTES } from "../../limits.js";
import { SharedReader } from "./shared-reader.js";

// A reader outlasts its last subscriber, so that clients which come and go do not each start one.
const LINGER_MS = 2 * SECOND_MS;

export type StreamKind = "signals" | "rejected";

/** A pipeline's signals or rejections, which are read only while someone subscribes. */
export class SharedLog {
  private reader: SharedReader | undefined;
  private subscriberCount = 0;
  private lingering: NodeJS.Timeout | undefined;
  private lastAsking: Promise<unknown> = Promise.resolve();
  private nextAsking: Promise<Bounds[]> | undefined;

  constructor(
    private readonly gateway: Pick<Gateway, "boundsOf" | "read">,
    private readonly kind: StreamKind,
    private readonly maxBytes = MAX_SHARED_BYTES,
  ) {}

  /** Callers share a request, but never one that began before they called, as its ends may be out of date. */
  bounds(): Promise<Bounds[]> {
    if (this.nextAsking) return this.nextAsking;
    const asking = this.lastAsking.then(() => {
      this.nextAsking = undefined;
      return this.gateway.boundsOf(this.kind);
    });
    this.lastAsking = asking.catch(() => undefined);
    return (this.nextAsking = asking);
  }

  /** Lends the reader to a subscriber. If there is none yet, it starts at the ends of `bounds`. */
  async withReader(bounds: readonly Bounds[], subscriber: (reader: SharedReader) => Promise<void>): Promise<void> {
    clearTimeout(this.lingering);
    if (this.reader?.failure) this.closeReader();
    this.reader ??= new SharedReader(
      (partition, fromOffset) => this.gateway.read(this.kind, partition, fromOffset),
      bounds,
      this.maxBytes,
    );
    this.subscriberCount++;
    try {
      await subscriber(this.reader);
    } finally {
      if (--this.subscriberCount === 0) this.lingering = setTimeout(() => this.closeReader(), LINGER_MS).unref();
    }
  }

  private closeReader(): void {
    this.reader?.close();
    this.reader = undefined;
  }
}

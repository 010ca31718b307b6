import type { IncomingMessage } from "node:http";
import { setImmediate } from "node:timers/promises";
import type { ServiceMetrics } from "../../runtime/metrics/service-metrics.js";
import { EventEncoder, type EncodedEvents } from "../../runtime/processing/event-encoder.js";
import type { Gateway } from "../../runtime/service.js";
import { ignoreOutage, stampRejections } from "../../runtime/views/view-writer.js";
import type { LineRecord } from "../../core/contract/input-record.js";
import { assertDirect } from "../access/proxies.js";
import { MAX_PENDING_BYTES } from "../limits.js";
import type { Receipt } from "../protocol.js";
import { readBody, recordsIn } from "./post-body.js";
import { retryLater } from "../http-error.js";

const SLICE_RECORDS = 1000;

/** Validates posted events, and appends them to their logs. */
export class EventIngester {
  private pendingBytes = 0;
  private readonly encoders = new Map<Gateway, EventEncoder>();

  constructor(
    private readonly metrics: ServiceMetrics,
    private readonly needsToken: boolean,
  ) {}

  /** Returns once the events that pass validation are durable. */
  async receive(gateway: Gateway, request: IncomingMessage): Promise<Receipt> {
    let ownBytes = 0;
    try {
      const body = await readBody(request, (bytes) => {
        ownBytes += bytes;
        if ((this.pendingBytes += bytes) > MAX_PENDING_BYTES)
          throw retryLater("busy", `Posts of ${MAX_PENDING_BYTES} bytes are waiting already. Nothing was stored.`);
      });
      const checked = await this.check(gateway, await recordsIn(body));
      // Control events are found as the log will get them, so no encoding or wrapping of the body can hide one.
      if (!this.needsToken && checked.events.some(({ key }) => key === null)) assertDirect(request);
      return await this.store(gateway, checked);
    } finally {
      this.pendingBytes -= ownBytes;
    }
  }

  private async check(gateway: Gateway, records: readonly LineRecord[]): Promise<EncodedEvents> {
    const encoder = this.encoders.get(gateway) ?? new EventEncoder(gateway.pipeline, undefined);
    this.encoders.set(gateway, encoder);
    const slices: EncodedEvents[] = [];
    for (let start = 0; start < records.length; start += SLICE_RECORDS) {
      if (start > 0) await setImmediate();
      slices.push(encoder.encode(records.slice(start, start + SLICE_RECORDS), Date.now()));
    }
    return {
      events: slices.flatMap(({ events }) => events),
      rejections: slices.flatMap(({ rejections }) => rejections),
    };
  }

  private async store(gateway: Gateway, { events, rejections }: EncodedEvents): Promise<Receipt> {
    if (events.length > 0) await gateway.append(events);
    this.metrics.refused(gateway.pipeline, rejections);
    if (rejections.length > 0) void gateway.views.addRejections(stampRejections(rejections)).catch(ignoreOutage);
    const rejected = rejections.map(({ source, code, message }) => ({
      line: (source as { line: number }).line,
      code,
      message,
    }));
    return { accepted: events.length, rejected };
  }
}

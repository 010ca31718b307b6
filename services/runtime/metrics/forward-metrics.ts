import { Counter, Gauge } from "prom-client";
import { processRegistry } from "./process-registry.js";

/** What a forwarder knows at the moment of a scrape. */
export interface ForwardReadings {
  readonly stalledSeconds: number;
  readonly lagRecords: number | undefined;
}

export class ForwardMetrics {
  private readonly registry = processRegistry();
  readonly signals: Counter.Internal;
  readonly setAside: Counter.Internal;
  readonly failures: Counter.Internal;
  private readonly lag = new Gauge(
    this.described(
      "lag_records",
      "Records in this forwarder's partitions that it has yet to pass. Known only with Kafka.",
    ),
  );
  private readonly stalled = new Gauge(
    this.described("stalled_seconds", "How long it has been unable to read its source, or to deliver what it holds."),
  );

  constructor(
    private readonly labels: { readonly pipeline: string; readonly target: string },
    private readonly readings: ForwardReadings,
  ) {
    this.signals = this.counter("signals_total", "Signals delivered to the target.");
    this.setAside = this.counter("set_aside_total", "Signals that the target refused for good.");
    this.failures = this.counter("failures_total", "Attempts to read or deliver that failed, and were repeated.");
  }

  get contentType(): string {
    return this.registry.contentType;
  }

  scrape(): Promise<string> {
    const { stalledSeconds, lagRecords } = this.readings;
    this.stalled.set(this.labels, stalledSeconds);
    if (lagRecords === undefined) this.lag.reset();
    else this.lag.set(this.labels, lagRecords);
    return this.registry.metrics();
  }

  private counter(name: string, help: string): Counter.Internal {
    const counter = new Counter(this.described(name, help)).labels(this.labels);
    counter.inc(0);
    return counter;
  }

  private described(
    name: string,
    help: string,
  ): ConstructorParameters<typeof Counter<string>>[0] & ConstructorParameters<typeof Gauge<string>>[0] {
    return { name: `signalbox_forward_${name}`, help, labelNames: ["pipeline", "target"], registers: [this.registry] };
  }
}

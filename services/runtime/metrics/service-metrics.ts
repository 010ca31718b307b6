import { AggregatorRegistry, Gauge } from "prom-client";
import type { Pipeline } from "../../core/contract/pipeline.js";
import type { DependencyProbe } from "./dependency-probe.js";
import { HostMetrics, type HostReadings } from "./host-metrics.js";
import { processRegistry } from "./process-registry.js";

interface OtherThread {
  readMetrics(): Promise<HostReadings>;
}

/** All the metrics of a process: Node's own, and the sum of its threads'. */
export class ServiceMetrics extends HostMetrics {
  private readonly process = processRegistry();
  readonly contentType: string = this.process.contentType;

  constructor(
    pipelines: readonly Pipeline[],
    private readonly otherThreads: readonly OtherThread[] = [],
  ) {
    super(pipelines);
  }

  report(probes: readonly DependencyProbe[]): void {
    new Gauge({
      name: "signalbox_dependency_up",
      help: "1 while the server has answered within the last 20 seconds.",
      labelNames: ["dependency"],
      registers: [this.process],
      collect() {
        for (const { name, isUp } of probes) this.set({ dependency: name }, Number(isUp));
      },
    });
  }

  async scrape(): Promise<string> {
    const readings = await Promise.all([...this.otherThreads.map((thread) => thread.readMetrics()), this.read()]);
    return `${await this.process.metrics()}\n${await AggregatorRegistry.aggregate(readings).metrics()}`;
  }
}

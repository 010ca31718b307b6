import type { Delivery } from "./delivery.js";
import type { ForwardMonitor } from "./monitor.js";

/** What a forwarder's source is run with. */
export interface SourceContext {
  readonly pipeline: string;
  /** The name that its place is kept under. */
  readonly group: string;
  /** Where its files go. */
  readonly folder: string;
  readonly fromBeginning: boolean;
  readonly delivery: Delivery;
  readonly monitor: ForwardMonitor;
  readonly stop: AbortSignal;
  /** Is called once the place is stored. From then on nothing is missed. */
  onStart(source: string, from: "its place" | "the beginning" | "now"): void;
}

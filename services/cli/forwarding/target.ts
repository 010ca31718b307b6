import type { Sink, SinkMonitor } from "../../io/sinks/sink.js";

/** What `--to` names, before anything is opened. */
export interface Target {
  /** Names it in logs and metrics, without its secrets. */
  readonly name: string;
  /** Forwarders with the same identity, pipeline and filters share a place. Only a digest of it is ever shown. */
  readonly identity: string;
  /** `folder` is this forwarder's own, within --data-dir, and may not exist yet. */
  open(monitor: SinkMonitor, folder: string): Sink | Promise<Sink>;
}

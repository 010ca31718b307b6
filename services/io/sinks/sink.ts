/** A committed signal on its way to a target. */
export interface OutgoingSignal {
  /** Unique among the pipeline's signals, and the same each time that this one is sent. */
  readonly id: string;
  /** Signals with the same key must arrive in order. */
  readonly key: string;
  /** The signal exactly as the service wrote it. */
  readonly json: string;
  readonly value: unknown;
}

/** Is told how a sink fares. No message may hold a password, a secret or a URL's path. */
export interface SinkMonitor {
  delivered(signalCount: number): void;
  /** The target has refused these signals for good, and they are kept where the user can send them again. */
  setAside(signalCount: number, reason: string): void;
  /** An attempt failed, and will be repeated. */
  failed(reason: string): void;
  /** Logs a message, unless it has been logged before. */
  warn?(message: string): void;
}

/** Keeps a forwarder's places in HTTP streams, by name. Like `Sink.write`, both methods keep trying. */
export interface PlaceStore {
  load(name: string, stop: AbortSignal): Promise<string | undefined>;
  save(name: string, place: string, stop: AbortSignal): Promise<void>;
}

/** Where `signalbox forward` sends signals. */
export interface Sink {
  /** Names the target in logs and metrics, without its secrets. */
  readonly name: string;
  /** The most signals that one `write` is given, and so the most that a crash repeats of a partition. By default 100. */
  readonly maxBatchSignals?: number;
  /** A target that can keep the forwarder's place offers this. For any other, the place is kept in a folder. */
  readonly places?: PlaceStore;
  /** Resolves once the target can be written to, and keeps trying until then. Writes may begin sooner. */
  prepare?(stop: AbortSignal): Promise<void>;
  /** Does the sink's own work, beside the writes, until `stop` is aborted. If it rejects, the forwarder ends. */
  run?(stop: AbortSignal): Promise<void>;
  /**
   * Resolves once every signal is delivered or set aside, and keeps trying until then. The forwarder moves its place only
   * after that, so a signal may be written again after a crash. It rejects if `stop` is aborted, or with a
   * `SignalboxError` that no retry can cure. Calls overlap only for different partitions.
   */
  write(signals: readonly OutgoingSignal[], stop: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

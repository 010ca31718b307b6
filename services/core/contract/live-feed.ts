/** A source of events that runs until it is stopped, such as a market data provider. */
export interface LiveFeed {
  /** The feed's name in logs and metric labels. It must hold no secret. */
  readonly name: string;
  /** The keys of the events that the feed sends. */
  readonly keys: readonly string[];
  /**
   * Is called before `run` with each recent admitted event of the feed's keys that is already in the log, oldest first,
   * so that the feed can resume where it stopped.
   */
  recall(event: unknown): void;
  /**
   * Is called between calls of `recall` where the log holds a reset. The key then starts as a new one. An undefined key
   * means every key.
   */
  forget(key: string | undefined): void;
  /**
   * Yields batches of events in their JSON form. It retries when the provider fails, and throws only for a failure that
   * needs a person.
   */
  run(context: FeedContext): AsyncIterable<object[]>;
  /** Is absent if the provider keeps no past. */
  readonly history?: FeedHistory;
}

/** The times from `fromMs` up to, but not including, `toMs`. */
export interface TimeSpan {
  readonly fromMs: number;
  readonly toMs: number;
}

/** The past events of a live feed, which `signalbox download` saves. */
export interface FeedHistory {
  /**
   * Says what the events are, such as "hourly readings from Acme". A file is extended only by a history with the same
   * description, so it should name every setting that changes the events, and no secret.
   */
  readonly description: string;
  /** The names of the series that can be read, such as sensors. */
  readonly series: readonly string[];
  /** The events' fields, which become a table's columns. The first holds the time, and the second the series' name. */
  readonly columns: readonly [time: string, series: string, ...others: string[]];
  /** How far back to start without `--from`. */
  readonly defaultSpanMs: number;
  /** Yields pages of one series' events in their JSON form, oldest first. It leaves out any that is not final yet. */
  read(series: string, span: TimeSpan, context: FeedContext): AsyncIterable<object[]>;
}

export interface FeedContext {
  /** Is aborted when the feed should stop. */
  readonly signal: AbortSignal;
  /** HTTP headers to send with every request, such as one that holds an API key. */
  readonly headers: Readonly<Record<string, string>>;
  /** How long the provider may stay silent before the feed drops the connection and tries again. */
  readonly silenceMs: number;
  readonly credentials: { readonly key: string; readonly secret: string } | undefined;
  readonly monitor: FeedMonitor;
}

/** Where a feed reports its health, for logs and metrics. */
export interface FeedMonitor {
  /** Reports that the provider is answering with current data. */
  connected(): void;
  /** Reports that the provider failed, and that the feed will try again after `waitMs`. */
  interrupted(kind: string, message: string, waitMs: number): void;
  /** Logs a warning. Each distinct message is logged only once. */
  warn(message: string): void;
  /** Reports what share of the latest message's ids of one kind, such as its trips, were found in the reference data. */
  matched?(kind: string, share: number): void;
}

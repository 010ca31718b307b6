export const RECENT_REJECTIONS = 50;
export const EMPTY_VIEW: StoredView = { offset: 0, latest: [] };

/** What `/latest` and the page are drawn from, as JSON texts. No signal depends on it, so it may be lost. */
export interface ViewStore {
  readonly partitionCount: number;
  load(partition: number): Promise<StoredView>;
  /** Changes nothing where the view is already past `change.offset`. Returns the offset that it was at. */
  write(partition: number, change: ViewChange): Promise<number>;
  /** Makes what was written outlast the process. */
  save(partition: number): Promise<void>;
  clear(partition: number): Promise<void>;
  /** Oldest first. */
  historyOf(subject: string): Promise<string[]>;
  /** Of each partition that has had an owner. */
  statuses(): Promise<string[]>;
  addRejections(rejections: readonly string[]): Promise<void>;
  /** Oldest first. */
  rejections(): Promise<string[]>;
}

export interface StoredView {
  /** It shows the records before this. */
  readonly offset: number;
  readonly latest: readonly Latest[];
}

export interface Latest {
  readonly subject: string;
  /** Grows with each signal of the partition. */
  readonly rank: number;
  readonly signal: string;
}

export interface ViewChange {
  readonly offset: number;
  readonly status: string;
  readonly subjects: readonly (Latest & { readonly points: readonly string[] })[];
  /** Dropped first. */
  readonly dropped: readonly string[];
  readonly historyLength: number;
}

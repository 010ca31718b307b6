export const RECENT_REJECTIONS = 50;
export const EMPTY_VIEW: StoredView = { offset: 0, latest: [] };

/** Stores what `/latest` and the page are drawn from, as JSON texts. No signal depends on it, so it may be lost. */
export interface ViewStore {
  readonly partitionCount: number;
  /** `save` and `clear` cover these too. */
  readonly items: ItemStore;
  load(partition: number): Promise<StoredView>;
  /** Applies a change, unless the view is already past `change.offset`. It returns the offset that the view was at. */
  write(partition: number, change: ViewChange): Promise<number>;
  /** Makes what was written outlast the process. */
  save(partition: number): Promise<void>;
  clear(partition: number): Promise<void>;
  /** Returns a subject's history points, oldest first. */
  historyOf(subject: string): Promise<string[]>;
  /** Returns the status report of each partition that has had an owner. */
  statuses(): Promise<string[]>;
  addRejections(rejections: readonly string[]): Promise<void>;
  /** Returns the recent rejections, oldest first. */
  rejections(): Promise<string[]>;
}

/** Stores what a pipeline's own routes are drawn from: each key's items, as JSON texts by name. */
export interface ItemStore {
  load(partition: number): Promise<ItemTexts>;
  /** Applies a change, unless the view is already past `offset`. */
  write(partition: number, offset: number, change: ItemChange): Promise<void>;
  /** Whether an owner has written all of the partition's items, and the store has not lost them since. */
  isWhole(partition: number): Promise<boolean>;
  /** Returns the keys that have items. */
  keys(partition: number): Promise<string[]>;
  textsOf(partition: number, key: string): Promise<ReadonlyMap<string, string>>;
}

/** By key, and then by name. */
export type ItemTexts = ReadonlyMap<string, ReadonlyMap<string, string>>;

export interface ItemChange {
  /** An item with no text is removed. */
  readonly changed: readonly { readonly key: string; readonly name: string; readonly text: string | undefined }[];
  /** Whether the store has every item once this is applied. */
  readonly makesWhole: boolean;
}

export interface StoredView {
  /** The view reflects the records before this offset. */
  readonly offset: number;
  readonly latest: readonly Latest[];
}

export interface Latest {
  readonly subject: string;
  /** Orders subjects by recency. It grows with each signal of the partition. */
  readonly rank: number;
  readonly signal: string;
}

export interface SubjectChange extends Latest {
  readonly points: readonly string[];
}

export interface ViewChange {
  readonly offset: number;
  readonly status: string;
  /** They are encoded as they are read, which can be done only once. */
  readonly subjects: Iterable<SubjectChange>;
  /** The subjects to remove, before `subjects` are written. */
  readonly dropped: readonly string[];
  readonly historyLength: number;
}

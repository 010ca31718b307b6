import { setTimeout } from "node:timers/promises";
import type { Persistent } from "../../core/state/archive.js";
import type { Capture, KeyedStore, SavedKey } from "../processing/keyed-store.js";
import { digestOf, sumOfDigests } from "./digest.js";
import type { SnapshotBase } from "./load-snapshot.js";
import { encodeManifest, type Manifest } from "./manifest.js";
import type { PublishResult, SnapshotStore } from "./snapshot-store.js";

// Saving these many bytes holds the stream up for about two milliseconds, and for a quarter of one.
const SLICE_BYTES = { hurried: 512 * 1024, gentle: 64 * 1024 };
const GENTLE_REST_MS = 3;

export type SnapshotPosition = Pick<Manifest, "offset" | "history" | "isStandby">;

export interface WriteResult {
  readonly result: PublishResult;
  readonly bytes: number;
}

/** Writes a store's snapshots one after another. Where it is safe, a snapshot holds only the changed keys. */
export class SnapshotWriter {
  constructor(
    private readonly store: KeyedStore<Persistent>,
    private readonly target: SnapshotStore,
    private readonly description: Pick<Manifest, "stateVersion" | "settings">,
    private base: SnapshotBase,
  ) {}

  /**
   * Captures the store at once, so call it between batches. Nothing is written until `commit` has succeeded. While
   * `isGentle` holds, it works in short slices with rests between, so that live signals hardly wait.
   */
  async write(
    position: SnapshotPosition,
    commit: Promise<unknown>,
    isGentle = (): boolean => false,
  ): Promise<WriteResult> {
    const { manifest: base, digests } = this.base;
    const capture = this.store.capture(digests ? "changes" : "full");
    // The store has now forgotten what changed, so any failure must be followed by a full snapshot.
    this.base = { manifest: base };
    try {
      await commit;
      const known = capture.isFull || !digests ? new Map<string, number>() : digests;
      return await this.publish(capture, position, known, isGentle);
    } finally {
      capture.release();
    }
  }

  private async publish(
    capture: Capture,
    position: SnapshotPosition,
    digests: Map<string, number>,
    isGentle: () => boolean,
  ): Promise<WriteResult> {
    const draft = this.target.draft();
    let [keyCount, bytes] = [0, 0];
    for (const slice of slicesOf(capture, () => SLICE_BYTES[isGentle() ? "gentle" : "hurried"])) {
      if (keyCount > 0 && isGentle()) await setTimeout(GENTLE_REST_MS);
      for (const [key, saved] of slice) {
        digests.set(key, digestOf(key, saved));
        bytes += saved.length;
      }
      keyCount += slice.length;
      await draft.add(slice);
    }
    const manifest = encodeManifest({
      ...this.description,
      ...position,
      keyCount: digests.size,
      digest: sumOfDigests(digests.values()),
    });
    const result = await draft.publish({ manifest, base: this.base.manifest, isFull: capture.isFull, keyCount });
    if (result === "published") this.base = { manifest, digests };
    return { result, bytes };
  }
}

function* slicesOf(keys: Iterable<SavedKey>, maxBytes: () => number): Generator<SavedKey[]> {
  let slice: SavedKey[] = [];
  let sliceBytes = 0;
  for (const saved of keys) {
    slice.push(saved);
    sliceBytes += saved[1].length;
    if (sliceBytes < maxBytes()) continue;
    yield slice;
    [slice, sliceBytes] = [[], 0];
  }
  if (slice.length > 0) yield slice;
}

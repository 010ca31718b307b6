import type { PackedPoints } from "./packed-points.js";
import type { SubjectChange } from "./view-store.js";

export interface LatestEntry {
  readonly rank: number;
  /** The signal as the pipeline made it. One that was loaded from a store has `text` instead. */
  readonly signal: unknown;
  readonly text?: string;
}

interface Unwritten {
  latest: LatestEntry;
  pointCount: number;
  /** The oldest first. */
  readonly runs: PackedPoints[];
}

/** What a view's store has yet to get of each subject. */
export class UnwrittenSubjects implements Iterable<SubjectChange> {
  pointCount = 0;
  private readonly subjects = new Map<string, Unwritten>();

  constructor(private readonly historyLength: number) {}

  get size(): number {
    return this.subjects.size;
  }

  add(subject: string, latest: LatestEntry, points?: PackedPoints): void {
    let unwritten = this.subjects.get(subject);
    if (!unwritten) this.subjects.set(subject, (unwritten = { latest, pointCount: 0, runs: [] }));
    unwritten.latest = latest;
    if (!points?.count) return;
    const { runs } = unwritten;
    runs.push(points);
    this.count(unwritten, points.count);
    while (unwritten.pointCount - runs[0]!.count >= this.historyLength) this.count(unwritten, -runs.shift()!.count);
  }

  delete(subject: string): void {
    this.pointCount -= this.subjects.get(subject)?.pointCount ?? 0;
    this.subjects.delete(subject);
  }

  /** Encodes one subject at a time, and forgets it. */
  *[Symbol.iterator](): Generator<SubjectChange> {
    for (const [subject, { latest, runs }] of this.subjects) {
      this.delete(subject);
      const { rank, signal, text = JSON.stringify(signal) } = latest;
      yield { subject, rank, signal: text, points: runs.flatMap((run) => run.texts()).slice(-this.historyLength) };
    }
  }

  private count(unwritten: Unwritten, change: number): void {
    unwritten.pointCount += change;
    this.pointCount += change;
  }
}

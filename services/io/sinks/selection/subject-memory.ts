const MAX_SUBJECTS = 100_000;

/** What was last said of each subject. When it is full, it forgets the subjects that have been silent longest. */
export class SubjectMemory {
  private recent: Map<string, string>;
  private older = new Map<string, string>();

  constructor(entries: Iterable<readonly [string, string]> = []) {
    this.recent = new Map(entries);
  }

  get size(): number {
    return this.recent.size + this.older.size;
  }

  /** Returns the subject's earlier state. */
  replace(subject: string, state: string | undefined): string | undefined {
    const earlier = this.recent.get(subject) ?? this.older.get(subject);
    this.older.delete(subject);
    if (state === undefined) this.recent.delete(subject);
    else this.recent.set(subject, state);
    if (this.recent.size > MAX_SUBJECTS) [this.older, this.recent] = [this.recent, new Map<string, string>()];
    return earlier;
  }

  entries(): [string, string][] {
    return [...this.older, ...this.recent];
  }
}

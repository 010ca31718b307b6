import { createHash } from "node:crypto";
import type { InputRecord } from "../../core/contract/input-record.js";

const DIGESTED_RECORDS = 20_000;

/** A hash of the first events that tables give, by which two readings of them are compared. */
export class EventDigest {
  private readonly hash = createHash("sha256");
  private recordCount = 0;

  get isFull(): boolean {
    return this.recordCount >= DIGESTED_RECORDS;
  }

  get value(): string {
    return this.hash.copy().digest("hex");
  }

  add(records: readonly InputRecord[]): void {
    for (const record of records) {
      if (this.isFull) return;
      if (record.kind !== "row") continue;
      this.recordCount++;
      this.hash.update(JSON.stringify([record.source, record.fault ? record.fault.code : record.event]));
    }
  }
}

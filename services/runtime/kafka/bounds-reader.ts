import type { Kafka } from "kafkajs";
import { SECOND_MS } from "../../core/time/units.js";
import type { Bounds } from "../host/partition-log.js";
import { PartitionReader } from "./partition-reader.js";

const IDLE_MS = 2 * SECOND_MS;

/** Reads a topic's bounds. Its connections stay open for a moment, because subscribers come in crowds. */
export class BoundsReader {
  private readers: PartitionReader[] | undefined;
  private askingCount = 0;
  private expiry: NodeJS.Timeout | undefined;

  constructor(
    private readonly kafka: Kafka,
    private readonly topic: string,
    private readonly partitionCount: number,
  ) {}

  async bounds(): Promise<Bounds[]> {
    const { kafka, topic, partitionCount: length } = this;
    clearTimeout(this.expiry);
    const readers = (this.readers ??= Array.from({ length }, (_, each) => new PartitionReader(kafka, topic, each)));
    this.askingCount++;
    try {
      return await Promise.all(readers.map((reader) => reader.bounds()));
    } catch (error) {
      if (this.readers === readers) this.close();
      throw error;
    } finally {
      if (--this.askingCount === 0) this.expiry = setTimeout(() => this.close(), IDLE_MS).unref();
    }
  }

  private close(): void {
    for (const reader of this.readers ?? []) void reader.close();
    this.readers = undefined;
  }
}

import type { Admin, Kafka } from "kafkajs";
import { disconnect } from "../../services/runtime/kafka/client.js";

/** Asks how far consumer groups have come. It keeps its connections, since opening them costs more than a question. */
export class Progress {
  private admin: Admin | undefined;

  constructor(private readonly kafka: Kafka) {}

  /** Returns a check that passes once the group has committed all that the topics held at the first check. */
  catchingUp(groupId: string, topics: readonly string[]): () => Promise<boolean> {
    const ends = new Map<string, { partition: number; high: string }[]>();
    return () =>
      this.ask(async (admin) => {
        for (const topic of topics) if (!ends.has(topic)) ends.set(topic, await admin.fetchTopicOffsets(topic));
        const commits = await admin.fetchOffsets({ groupId, topics: [...topics] });
        return commits.every(({ topic, partitions }) =>
          partitions.every(
            ({ partition, offset }) =>
              Number(offset) >= Number(ends.get(topic)!.find((end) => end.partition === partition)!.high),
          ),
        );
      });
  }

  async close(): Promise<void> {
    const { admin } = this;
    this.admin = undefined;
    if (admin) await disconnect(admin);
  }

  private async ask<Answer>(question: (admin: Admin) => Promise<Answer>): Promise<Answer> {
    try {
      if (!this.admin) await (this.admin = this.kafka.admin({ retry: { retries: 1 } })).connect();
      return await question(this.admin);
    } catch (error) {
      // A broker may have gone, so the next question starts afresh.
      await this.close();
      throw error;
    }
  }
}

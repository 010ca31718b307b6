import kafkajs, { type PartitionMetadata } from "kafkajs";

const javaPartitioner = kafkajs.Partitioners.DefaultPartitioner();

/** Returns the partition that Kafka's Java client would choose for this key. */
export function partitionOfKey(key: string, partitionCount: number): number {
  const partitionMetadata = Array.from({ length: partitionCount }, () => ({}) as PartitionMetadata);
  return javaPartitioner({ topic: "", partitionMetadata, message: { key, value: null } });
}

import java.io.BufferedOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Dump BROKERS FOLDER TOPIC... writes each partition's committed values to FOLDER/TOPIC-PARTITION.jsonl,
 * with their offsets in a file beside it, and prints "TOPIC FROM TO" for each gap between their timestamps.
 */
class Dump {
  static final long SHORTEST_GAP_MS = 100;
  static final Duration TIMEOUT = Duration.ofMinutes(5);

  public static void main(String[] args) throws Exception {
    Map<String, Object> config = Map.of(
        "bootstrap.servers", args[0], "isolation.level", "read_committed", "auto.offset.reset", "none",
        "fetch.max.wait.ms", 10, "max.poll.records", 10_000);
    var bytes = new ByteArrayDeserializer();
    try (var admin = Admin.create(config); var consumer = new KafkaConsumer<>(config, bytes, bytes)) {
      for (String topic : List.of(args).subList(2, args.length)) {
        for (var info : consumer.partitionsFor(topic)) {
          var partition = new TopicPartition(topic, info.partition());
          // Reads to the high watermark, and not the last stable offset, so that an open transaction can hide nothing.
          long end = admin.listOffsets(Map.of(partition, OffsetSpec.latest())).partitionResult(partition).get().offset();
          try (var file = new BufferedOutputStream(Files.newOutputStream(Path.of(args[1], partition + ".jsonl")))) {
            var offsets = new StringBuilder();
            copy(consumer, partition, end, file, offsets);
            Files.writeString(Path.of(args[1], partition + ".jsonl.offsets"), offsets);
          }
        }
      }
    }
  }

  /** A signal's key is one of its fields, or two with a slash between them. */
  static boolean isSubject(byte[] key, byte[] value) {
    String signal = new String(value), whole = new String(key);
    Predicate<String> isField = text -> signal.contains("\":\"" + text + "\"") || signal.contains("\":" + text + ",");
    return isField.test(whole) || Stream.of(whole.split("/", 2)).allMatch(isField);
  }

  static void copy(KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, long end, OutputStream file, StringBuilder offsets)
      throws Exception {
    consumer.assign(List.of(partition));
    consumer.seek(partition, 0);
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    long lastMs = Long.MAX_VALUE;
    while (consumer.position(partition) < end) {
      if (System.nanoTime() > deadline) throw new IllegalStateException(partition + " has a transaction that never ends.");
      for (var record : consumer.poll(Duration.ofMillis(20))) {
        // A key that is not its event's shows as a rejection, and one that is not its signal's subject shows here.
        if (partition.topic().endsWith(".signals") && !isSubject(record.key(), record.value())) file.write('!');
        file.write(record.value());
        file.write('\n');
        offsets.append(record.offset()).append('\n');
        if (record.timestamp() - lastMs >= SHORTEST_GAP_MS) {
          System.out.println(partition.topic() + " " + lastMs + " " + record.timestamp());
        }
        lastMs = record.timestamp();
      }
    }
  }
}

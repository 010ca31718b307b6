import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Produce BROKERS TOPIC KEY FILE CODEC... sends an equal share of the file's lines with each codec, in large batches. */
class Produce {
  public static void main(String[] args) throws Exception {
    var lines = Files.readAllLines(Path.of(args[3]));
    var codecs = List.of(args).subList(4, args.length);
    int share = lines.size() / codecs.size();
    for (int i = 0; i < codecs.size(); i++) {
      Map<String, Object> config = Map.of(
          "bootstrap.servers", args[0], "compression.type", codecs.get(i), "batch.size", 500_000, "linger.ms", 5000);
      try (var producer = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
        for (var line : lines.subList(i * share, (i + 1) * share)) producer.send(new ProducerRecord<>(args[1], args[2], line));
      }
    }
  }
}

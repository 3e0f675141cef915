import java.util.*;
import org.apache.kafka.clients.producer.*;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends events with Kafka's own client, in each codec and in transactions. Arguments: brokers, topic. */
public class Produce {
  public static void main(String[] args) {
    for (String codec : List.of("gzip", "snappy", "lz4", "zstd")) {
      try (var producer = open(args[0], "compression.type", codec)) {
        send(producer, args[1], codec, 1500);
      }
    }
    try (var producer = open(args[0], "transactional.id", args[1])) {
      producer.initTransactions();
      for (String user : List.of("committed", "aborted", "committed", "aborted")) {
        producer.beginTransaction();
        send(producer, args[1], user, 3);
        if (user.equals("aborted")) producer.abortTransaction();
        else producer.commitTransaction();
      }
    }
  }

  static KafkaProducer<String, String> open(String brokers, String setting, String value) {
    Map<String, Object> settings =
        Map.of("bootstrap.servers", brokers, "linger.ms", 5000, "batch.size", 500000, setting, value);
    return new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
  }

  /** Enough to fill several of a codec's blocks. */
  static void send(KafkaProducer<String, String> producer, String topic, String user, int count) {
    for (int i = 0; i < count; i++) {
      String event = "{\"userId\":\"" + user + "\",\"productId\":\"p" + i % 3 + "\",\"action\":\"view\"}";
      producer.send(new ProducerRecord<>(topic, user, event));
    }
    producer.flush();
  }
}

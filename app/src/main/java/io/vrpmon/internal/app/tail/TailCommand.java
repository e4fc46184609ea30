package io.vrpmon.internal.app.tail;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vrpmon.internal.app.config.ClusterOptions;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.view.CommittedReader;
import io.vrpmon.internal.streams.view.RecordJson;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.Topic;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints a topic as JSON lines. */
@Command(
    name = "tail",
    description = "Prints a topic's committed records as JSON lines, and waits for more.",
    footer = {"", "Example:", "  vrpmon tail premia --symbol SPX --new"})
public final class TailCommand implements Callable<Integer> {
  private static final Duration POLL = Duration.ofMillis(200);

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "TOPIC",
      description =
          "One of the service's, such as premia, alerts or rejects; or any Avro topic's full name.")
  private String topic = "";

  @Option(names = "--symbol", paramLabel = "NAME", description = "Only this symbol's records.")
  private @Nullable String symbol;

  @Option(names = "--new", description = "Start at the end of the topic, not at its beginning.")
  private boolean onlyNew;

  @Option(names = "--exit", description = "Stop at the end of the topic instead of waiting.")
  private boolean exitAtEnd;

  @Option(names = "--limit", paramLabel = "N", description = "Stop after this many lines.")
  private long limit = Long.MAX_VALUE;

  @Mixin private ClusterOptions connection;

  private long printed;

  @Override
  public Integer call() {
    if (limit < 1) {
      throw new InvalidInputException("--limit must be at least 1, but is " + limit);
    }
    Cluster cluster = connection.cluster();
    return cluster.explaining(() -> tail(cluster));
  }

  private int tail(Cluster cluster) throws InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    try (var reader = new CommittedReader(cluster.source().kafka());
        var avro = AvroSerdes.generic(cluster.registry())) {
      reader.follow(
          Map.of(
              find(reader.existingTopics(), cluster.prefix()),
              onlyNew ? 0 : CommittedReader.EVERYTHING));
      // A write error is how a closed pipe shows, as after `| head`.
      while (printed < limit && !out.checkError() && !(exitAtEnd && reader.remaining() == 0)) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll(POLL)) {
          if (printed < limit) {
            decode(record, avro).filter(this::isWanted).ifPresent(json -> print(json, out));
          }
        }
      }
    }
    return 0;
  }

  private String find(Set<String> existing, String prefix) {
    return Stream.of(prefix + topic, topic)
        .filter(existing::contains)
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "there is no topic " + prefix + topic + "; " + choices(existing, prefix)));
  }

  private static String choices(Set<String> existing, String prefix) {
    List<String> labels =
        Stream.of(Topic.values())
            .filter(each -> existing.contains(each.named(prefix)))
            .map(Topic::label)
            .toList();
    return labels.isEmpty()
        ? "the service has not run on this cluster with this prefix"
        : "choose from " + String.join(", ", labels);
  }

  private Optional<ObjectNode> decode(
      ConsumerRecord<byte[], byte[]> record, Deserializer<GenericRecord> avro) {
    String fault = "it has no value";
    try {
      if (record.value() != null) {
        return Optional.of(
            RecordJson.of(avro.deserialize(record.topic(), record.headers(), record.value())));
      }
    } catch (SerializationException e) {
      fault = e.getMessage();
    }
    spec.commandLine()
        .getErr()
        .println(
            "vrpmon: skipped "
                + record.topic()
                + "-"
                + record.partition()
                + " at offset "
                + record.offset()
                + ": "
                + fault);
    return Optional.empty();
  }

  private boolean isWanted(ObjectNode json) {
    return symbol == null || symbol.equals(json.path("symbol").textValue());
  }

  private void print(ObjectNode json, PrintWriter out) {
    out.println(json);
    printed++;
  }
}

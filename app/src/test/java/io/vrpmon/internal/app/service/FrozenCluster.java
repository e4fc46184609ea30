package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.streams.cluster.Cluster;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.zip.GZIPInputStream;
import org.apache.avro.Schema;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * What a stopped service of a release left behind: the registry's schemas, the committed records of
 * its inputs, journal, changelogs, states and alerts, and how many of each its group had consumed.
 */
final class FrozenCluster {
  private static final ObjectMapper JSON = new ObjectMapper();

  private FrozenCluster() {}

  /** The registry must be empty, since the records name their schemas by number. */
  static void thaw(Path file, Cluster cluster)
      throws IOException, InterruptedException, ExecutionException {
    JsonNode frozen;
    try (var in = new GZIPInputStream(Files.newInputStream(file))) {
      frozen = JSON.readTree(in);
    }
    for (JsonNode schema : frozen.get("schemas")) {
      register(schema, cluster.registry().get("schema.registry.url"));
    }
    List<NewTopic> topics = new ArrayList<>();
    for (JsonNode topic : frozen.get("topics")) {
      String name = topic.get("name").asText();
      topics.add(
          new NewTopic(name, topic.get("partitions").size(), (short) 1)
              .configs(
                  Map.of(
                      "cleanup.policy",
                      name.endsWith("-changelog") ? "compact" : "delete",
                      "retention.ms",
                      "-1")));
    }
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    try (Admin admin = cluster.admin();
        var producer = cluster.producer()) {
      admin.createTopics(topics).all().get();
      for (JsonNode topic : frozen.get("topics")) {
        for (int number = 0; number < topic.get("partitions").size(); number++) {
          var partition = new TopicPartition(topic.get("name").asText(), number);
          JsonNode contents = topic.get("partitions").get(number);
          for (JsonNode record : contents.get("records")) {
            // The time is left to the producer, as a broker refuses one that is ahead of its clock.
            producer.send(
                new ProducerRecord<>(
                    partition.topic(),
                    number,
                    record.get("key").binaryValue(),
                    record.get("value").binaryValue()));
          }
          if (!contents.get("consumed").isNull()) {
            offsets.put(partition, new OffsetAndMetadata(contents.get("consumed").asLong()));
          }
        }
      }
      producer.flush();
      admin.alterConsumerGroupOffsets(frozen.get("group").asText(), offsets).all().get();
    }
  }

  /** The schema that the registry has under a number. */
  static Schema schema(int id, Cluster cluster) throws IOException {
    URI address = URI.create(cluster.registry().get("schema.registry.url") + "/schemas/ids/" + id);
    try (var answer = address.toURL().openStream()) {
      return new Schema.Parser().parse(JSON.readTree(answer).get("schema").asText());
    }
  }

  private static void register(JsonNode schema, String registry)
      throws IOException, InterruptedException {
    var request =
        HttpRequest.newBuilder(
                URI.create(registry + "/subjects/" + schema.get("subject").asText() + "/versions"))
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    JSON.writeValueAsString(Map.of("schema", schema.get("schema")))))
            .build();
    String answer =
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body();
    assertThat(JSON.readTree(answer).get("id")).isEqualTo(schema.get("id"));
  }
}

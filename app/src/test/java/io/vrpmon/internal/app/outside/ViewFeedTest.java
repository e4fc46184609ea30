package io.vrpmon.internal.app.outside;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.internal.streams.past.PublishedPast;
import io.vrpmon.internal.streams.view.FeedStatus;
import io.vrpmon.internal.streams.view.TopicSource;
import io.vrpmon.internal.streams.view.ViewFeed;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("integration")
class ViewFeedTest {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  @TempDir Path folder;
  private final Access access = SharedSandbox.access();
  private final String prefix = SharedSandbox.uniquePrefix() + ".";
  private final String topic = Topic.ALERTS.named(prefix);
  private final Serializer<Alert> avro = AvroSerdes.of(Alert.class, access.registry()).serializer();
  private final List<String> seen = new CopyOnWriteArrayList<>();

  @Test
  void nothingIsLostToAnOutageOfTheRegistryAndOldRecordsAreToldFromNew() throws Exception {
    try (var producer =
        new KafkaProducer<>(
            new HashMap<>(access.kafka()), new StringSerializer(), new ByteArraySerializer())) {
      producer.send(new ProducerRecord<>(topic, "garbage".getBytes(UTF_8))).get();
      producer.send(new ProducerRecord<>(topic, null)).get();
      producer.send(alert("before")).get();
      SharedSandbox.get().stopRegistry();
      try (var past = new PublishedPast(folder);
          var feed =
              new ViewFeed(
                  new TopicSource(access.kafka(), access.registry(), prefix), past, this::note)) {
        await()
            .atMost(PATIENCE)
            .until(() -> String.valueOf(feed.status().problem()).contains("schema registry"));
        assertThat(feed.status().loaded()).isFalse();

        SharedSandbox.get().startRegistry();
        producer.send(alert("after")).get();

        await()
            .atMost(PATIENCE)
            .until(() -> seen.size() == 2 && feed.status().equals(new FeedStatus(true, 0, null)));
        assertThat(seen).containsExactly("before is old", "after is new");
      } finally {
        SharedSandbox.get().startRegistry();
      }
    }
  }

  private void note(SpecificRecord record, @Nullable Instant arrival) {
    seen.add(((Alert) record).getMessage() + (arrival == null ? " is old" : " is new"));
  }

  private ProducerRecord<String, byte[]> alert(String message) {
    var alert =
        new Alert(
            "SPX",
            "desk",
            LocalDate.EPOCH,
            Instant.EPOCH,
            true,
            "v1",
            "jump",
            true,
            null,
            null,
            message);
    return new ProducerRecord<>(topic, avro.serialize(topic, alert));
  }
}

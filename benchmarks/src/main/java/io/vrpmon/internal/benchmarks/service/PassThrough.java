package io.vrpmon.internal.benchmarks.service;

import io.vrpmon.internal.streams.cluster.Cluster;
import io.vrpmon.internal.streams.cluster.Replication;
import io.vrpmon.internal.streams.service.ServiceSettings;
import io.vrpmon.internal.streams.view.CommittedReader;
import io.vrpmon.schemas.AvroSerdes;
import io.vrpmon.schemas.Tick;
import io.vrpmon.schemas.Topic;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/** The baseline: ticks decoded and written back, with the service's serdes and Kafka settings. */
final class PassThrough implements AutoCloseable {
  private final Cluster copy;
  private final String id;
  private final Admin admin;
  private final KafkaStreams streams;

  PassThrough(ServiceSettings service) {
    Cluster cluster = service.cluster();
    copy = new Cluster(cluster.kafka(), cluster.registry(), cluster.prefix() + "copy.");
    service.topics().prepare(copy, List.of(Topic.TICKS));
    Serde<Tick> ticks = AvroSerdes.of(Tick.class, cluster.registry());
    var builder = new StreamsBuilder();
    builder.stream(cluster.name(Topic.TICKS), Consumed.with(Serdes.String(), ticks))
        .to(copy.name(Topic.TICKS), Produced.with(Serdes.String(), ticks));
    id = copy.prefix() + "streams";
    Properties properties = service.streamsProperties(Replication.BROKERS_OWN);
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, id);
    admin = cluster.admin();
    streams = new KafkaStreams(builder.build(), properties);
    streams.start();
  }

  boolean isRunning() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  /** How many ticks have been copied and committed. */
  long committed() {
    return copy
        .explaining(() -> admin.listConsumerGroupOffsets(id).partitionsToOffsetAndMetadata().get())
        .values()
        .stream()
        .filter(Objects::nonNull)
        .mapToLong(OffsetAndMetadata::offset)
        .sum();
  }

  CommittedReader reader() {
    return copy.reader(List.of(Topic.TICKS));
  }

  @Override
  public void close() {
    streams.close();
    admin.close();
  }
}

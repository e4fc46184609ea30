package io.vrpmon.internal.app.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.sandbox.Access;
import io.vrpmon.internal.sandbox.Sandbox;
import io.vrpmon.schemas.AvroSerdes;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("integration")
class SandboxTest {
  private static final Schema SCHEMA =
      SchemaBuilder.record("Note").fields().requiredInt("n").endRecord();

  private final Sandbox sandbox = SharedSandbox.get();
  private final String topic = SharedSandbox.uniquePrefix();

  @Test
  void recordsAndSchemasSurviveARestartOnTheSamePorts() throws Exception {
    Access access = sandbox.access();
    int id = AvroSerdes.register(topic, SCHEMA, access.registry());
    try (var producer =
        new KafkaProducer<>(
            new HashMap<>(access.kafka()), new StringSerializer(), new StringSerializer())) {
      producer.send(new ProducerRecord<>(topic, "kept")).get();
    }

    sandbox.stopBroker();
    sandbox.stopRegistry();
    sandbox.startRegistry();
    sandbox.startBroker();

    var lookUpOnly = new HashMap<>(access.registry());
    lookUpOnly.put("auto.register.schemas", "false");
    assertThat(AvroSerdes.register(topic, SCHEMA, lookUpOnly)).isEqualTo(id);
    try (var consumer =
        new KafkaConsumer<>(
            new HashMap<>(access.kafka()), new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(List.of(new TopicPartition(topic, 0)));
      consumer.seekToBeginning(consumer.assignment());
      assertThat(consumer.poll(Duration.ofMinutes(2)))
          .extracting(ConsumerRecord::value)
          .containsExactly("kept");
    }
  }

  @Test
  void theSecuredPortsTakeOnlyTheRightPassword() throws Exception {
    Access right = sandbox.securedAccess(SharedSandbox.PASSWORD);
    Access wrong = sandbox.securedAccess("guess");

    assertThat(clusterId(right)).isEqualTo(clusterId(sandbox.access()));
    assertThat(AvroSerdes.register(topic, SCHEMA, right.registry())).isPositive();
    assertThatThrownBy(() -> clusterId(wrong))
        .hasCauseInstanceOf(SaslAuthenticationException.class);
    assertThatThrownBy(() -> AvroSerdes.register(topic, SCHEMA, wrong.registry()))
        .hasMessageContaining("refused the credentials");
  }

  @Test
  void aPortInUseIsRefusedByName() {
    String address = sandbox.access().bootstrapServers();

    Cli result = Cli.run("sandbox", "--port", address.split(":")[1], "--registry-port", 0);

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("cannot listen on " + address);
  }

  @Test
  void aDirectoryInUseIsRefused() {
    Cli result =
        Cli.run("sandbox", "--port", 0, "--registry-port", 0, "--dir", sandbox.directory());

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("another sandbox is using this directory");
  }

  private static String clusterId(Access access) throws Exception {
    try (var admin = Admin.create(new HashMap<>(access.kafka()))) {
      return admin.describeCluster().clusterId().get();
    }
  }
}

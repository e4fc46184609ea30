package io.vrpmon.internal.sandbox;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.utils.Time;

/** One KRaft node that is both broker and controller, sized for a laptop. */
final class Broker implements AutoCloseable {
  private static final int NODE_ID = 1;
  private static final String CONTROLLER = BrokerStorage.CONTROLLER_LISTENER;
  private static final Duration LOADING_LIMIT = Duration.ofMinutes(2);
  private static final Duration LOADING_PAUSE = Duration.ofMillis(200);

  private static final Map<String, Object> SMALL_CLUSTER =
      Map.ofEntries(
          Map.entry("offsets.topic.replication.factor", 1),
          Map.entry("offsets.topic.num.partitions", 1),
          Map.entry("transaction.state.log.replication.factor", 1),
          Map.entry("transaction.state.log.min.isr", 1),
          Map.entry("transaction.state.log.num.partitions", 1),
          Map.entry("share.coordinator.state.topic.replication.factor", 1),
          Map.entry("share.coordinator.state.topic.min.isr", 1),
          Map.entry("share.coordinator.state.topic.num.partitions", 1),
          Map.entry("transaction.abort.timed.out.transaction.cleanup.interval.ms", 1_000),
          Map.entry("add.partitions.to.txn.retry.backoff.ms", 5),
          Map.entry("add.partitions.to.txn.retry.backoff.max.ms", 5_000),
          Map.entry("group.initial.rebalance.delay.ms", 0),
          Map.entry("group.min.session.timeout.ms", 1_000),
          Map.entry("num.network.threads", 2),
          Map.entry("num.io.threads", 2),
          Map.entry("background.threads", 2),
          Map.entry("log.cleaner.dedupe.buffer.size", 8 << 20),
          Map.entry("log.index.size.max.bytes", 1 << 20),
          // With no other node to hand leadership to, these would only make a restart wait.
          Map.entry("controlled.shutdown.enable", false),
          Map.entry("broker.heartbeat.interval.ms", 500),
          // Nor must a busy machine make the only broker look dead.
          Map.entry("broker.session.timeout.ms", 3_600_000));

  private final KafkaRaftServer server;

  /** Starts on the directory's data, formatting it first if it has none. */
  Broker(Path directory, Properties listeners) {
    var settings = new Properties();
    SMALL_CLUSTER.forEach((name, value) -> settings.put(name, value.toString()));
    settings.putAll(listeners);
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", Integer.toString(NODE_ID));
    settings.put("log.dirs", directory.toString());
    if (Files.exists(directory.resolve("meta.properties"))) {
      retireLastRun(settings);
    } else {
      BrokerStorage.format(directory, Uuid.randomUuid(), NODE_ID);
    }
    server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
    try {
      server.startup();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  static Properties listeners(int port, int controllerPort) {
    var settings = new Properties();
    String controller = Sandbox.address(controllerPort);
    String open = "OPEN://" + Sandbox.address(port);
    settings.put("listeners", open + "," + CONTROLLER + "://" + controller);
    settings.put("advertised.listeners", open);
    settings.put(
        "listener.security.protocol.map",
        "OPEN:PLAINTEXT,SECURED:SASL_PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
    settings.put("inter.broker.listener.name", "OPEN");
    settings.put("controller.listener.names", CONTROLLER);
    settings.put("controller.quorum.voters", NODE_ID + "@" + controller);
    return settings;
  }

  static void addSaslListener(Properties settings, int port, String password) {
    for (String name : new String[] {"listeners", "advertised.listeners"}) {
      settings.put(name, settings.getProperty(name) + ",SECURED://" + Sandbox.address(port));
    }
    settings.put("listener.name.secured.sasl.enabled.mechanisms", "PLAIN");
    settings.put(
        "listener.name.secured.plain.sasl.jaas.config",
        Access.PLAIN_LOGIN + " user_" + Access.USER + "=\"" + password + "\";");
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }

  /**
   * Has the controller, alone, take leadership from the broker's last run. A lone node would start
   * as the leader it was and then lose every leader for a moment; Kafka 4.4 drops the transaction
   * markers that are due in that moment, and so may commit what was aborted.
   */
  private static void retireLastRun(Properties settings) {
    String address = settings.getProperty("controller.quorum.voters").replace(NODE_ID + "@", "");
    var alone = new Properties();
    alone.putAll(settings);
    alone.put("process.roles", "controller");
    alone.put("listeners", CONTROLLER + "://" + address);
    alone.remove("advertised.listeners");
    alone.remove("inter.broker.listener.name");
    var controller = new KafkaRaftServer(KafkaConfig.fromProps(alone, false), Time.SYSTEM);
    controller.startup();
    try {
      unregister(address);
    } finally {
      controller.shutdown();
      controller.awaitShutdown();
    }
  }

  /**
   * A controller listens before it has loaded its log and become active. Until then it refuses in
   * several ways that a client takes as final, so each try needs a new one.
   */
  private static void unregister(String controller) {
    long deadline = System.nanoTime() + LOADING_LIMIT.toNanos();
    while (true) {
      try (var admin =
          Admin.create(Map.of(AdminClientConfig.BOOTSTRAP_CONTROLLERS_CONFIG, controller))) {
        admin.unregisterBroker(NODE_ID).all().toCompletionStage().toCompletableFuture().join();
        return;
      } catch (CompletionException e) {
        if (e.getCause() instanceof BrokerIdNotRegisteredException) {
          return;
        }
        if (System.nanoTime() - deadline > 0) {
          throw e;
        }
      }
      LockSupport.parkNanos(LOADING_PAUSE.toNanos());
    }
  }
}

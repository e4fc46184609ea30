package io.vrpmon.internal.app.service;

import io.vrpmon.internal.sandbox.BrokerStorage;
import java.io.IOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import kafka.Kafka;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.awaitility.Awaitility;

/**
 * Three Kafka brokers on loopback with access control on, and Kafka's own defaults for replication.
 * Two run in this JVM, one of them as the controller too. The third has a process of its own, so
 * that it can be killed.
 */
final class ThreeBrokers implements AutoCloseable {
  static final int MORTAL = 3;
  static final String LOGIN_MODULE =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";

  private final List<Integer> ports = freePorts(7);
  private final List<KafkaRaftServer> servers = new ArrayList<>();
  private final Launched mortal;

  /** Each user's password is {@link #password}, and none has any rights yet. */
  ThreeBrokers(Path folder, List<String> users) throws IOException {
    Uuid cluster = Uuid.randomUuid();
    List<Properties> nodes = new ArrayList<>();
    for (int node = 1; node <= 3; node++) {
      Path directory = folder.resolve("broker" + node);
      BrokerStorage.format(directory, cluster, node);
      nodes.add(settings(node, directory, users));
    }
    Path file = folder.resolve("mortal.properties");
    try (Writer out = Files.newBufferedWriter(file)) {
      nodes.remove(MORTAL - 1).store(out, null);
    }
    mortal = new Launched(Launched.jvm(folder, Kafka.class), folder, Map.of(), file);
    try {
      for (Properties node : nodes) {
        servers.add(new KafkaRaftServer(KafkaConfig.fromProps(node, false), Time.SYSTEM));
        servers.get(servers.size() - 1).startup();
      }
      try (Admin admin = superuser()) {
        Awaitility.await()
            .atMost(Installation.PATIENCE)
            .until(() -> admin.describeCluster().nodes().get().size() == 3);
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  static String password(String user) {
    return user + "-password";
  }

  /** Uses the brokers' own port, where access control allows everything. */
  Admin superuser() {
    return Admin.create(Map.of("bootstrap.servers", internal(1)));
  }

  /** Client settings that log in with this password, which may be a provider's variable. */
  Map<String, String> login(String user, String password) {
    return Map.of(
        "bootstrap.servers",
        IntStream.of(MORTAL, 1, 2).mapToObj(this::secured).collect(Collectors.joining(",")),
        "security.protocol",
        "SASL_PLAINTEXT",
        "sasl.mechanism",
        "PLAIN",
        "sasl.jaas.config",
        "%s username=\"%s\" password=\"%s\";".formatted(LOGIN_MODULE, user, password));
  }

  /** As {@code kill -9}: the broker hands nothing over. */
  void killMortal() {
    mortal.kill();
  }

  @Override
  public void close() {
    mortal.close();
    for (int last = servers.size() - 1; last >= 0; last--) {
      servers.get(last).shutdown();
      servers.get(last).awaitShutdown();
    }
  }

  private Properties settings(int node, Path directory, List<String> users) {
    String controller = address(0);
    String own = "INTERNAL://" + internal(node) + ",SECURED://" + secured(node);
    String logins =
        users.stream()
            .map(user -> " user_%s=\"%s\"".formatted(user, password(user)))
            .collect(Collectors.joining("", LOGIN_MODULE, ";"));
    var settings = new Properties();
    settings.put("node.id", Integer.toString(node));
    settings.put("log.dirs", directory.toString());
    settings.put("process.roles", node == 1 ? "broker,controller" : "broker");
    settings.put("listeners", node == 1 ? own + ",CONTROLLER://" + controller : own);
    settings.put("advertised.listeners", own);
    settings.put(
        "listener.security.protocol.map",
        "INTERNAL:PLAINTEXT,SECURED:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("inter.broker.listener.name", "INTERNAL");
    settings.put("controller.listener.names", BrokerStorage.CONTROLLER_LISTENER);
    settings.put("controller.quorum.voters", "1@" + controller);
    settings.put("listener.name.secured.sasl.enabled.mechanisms", "PLAIN");
    settings.put("listener.name.secured.plain.sasl.jaas.config", logins);
    settings.put(
        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    settings.put("super.users", "User:ANONYMOUS");
    // The rest only makes the cluster small, and quick to start and stop.
    settings.put("offsets.topic.num.partitions", "3");
    settings.put("transaction.state.log.num.partitions", "3");
    settings.put("group.initial.rebalance.delay.ms", "0");
    settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
    settings.put("log.index.size.max.bytes", Integer.toString(1 << 20));
    settings.put("controlled.shutdown.enable", "false");
    settings.put("broker.heartbeat.interval.ms", "500");
    return settings;
  }

  private String internal(int node) {
    return address(node);
  }

  private String secured(int node) {
    return address(3 + node);
  }

  private String address(int index) {
    return "127.0.0.1:" + ports.get(index);
  }

  /** Each port stays bound until all are found, so that no two are the same. */
  private static List<Integer> freePorts(int count) throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      List<Integer> ports = count == 1 ? new ArrayList<>() : freePorts(count - 1);
      ports.add(socket.getLocalPort());
      return ports;
    }
  }
}

package io.vrpmon.internal.sandbox;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * A broker and a registry on loopback. Either can be stopped and started again on the same ports
 * and data, which is how the drills make outages.
 */
public final class Sandbox implements AutoCloseable {
  static final String LOOPBACK = "127.0.0.1";

  /**
   * What to start.
   *
   * @param directory where the data is kept; null for a temporary one, deleted at close
   * @param brokerPort 0 for any free port, as is registryPort
   * @param password if given, a second pair of ports serves the same data and asks for it
   */
  public record Options(
      @Nullable Path directory, int brokerPort, int registryPort, @Nullable String password) {
    /** Free ports, no password, and nothing left behind. */
    public static final Options TEMPORARY = new Options(null, 0, 0, null);
  }

  private record Ports(
      int broker, int registry, int controller, int securedBroker, int securedRegistry) {}

  private final Options options;
  private final Ports ports;
  private final Path directory;
  private final FileChannel lock;
  private @Nullable Broker broker;
  private @Nullable RegistryServer registry;

  private Sandbox(Options options) throws IOException {
    this.options = options;
    ports = reserve(options);
    Path given = options.directory();
    directory = given == null ? Files.createTempDirectory("vrpmon-sandbox-") : given;
    lock = lock(directory);
  }

  /**
   * Returns when both accept clients.
   *
   * @throws IllegalArgumentException if a port or the directory cannot be used; the message says
   *     why
   */
  public static Sandbox start(Options options) {
    Sandbox sandbox;
    try {
      sandbox = new Sandbox(options);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    try {
      sandbox.startRegistry();
      sandbox.startBroker();
      return sandbox;
    } catch (RuntimeException e) {
      sandbox.close();
      throw e;
    }
  }

  /** The ports that ask for no password. */
  public Access access() {
    return Access.open(ports.broker(), ports.registry());
  }

  /** The ports that ask for the password, and settings that offer this one, right or wrong. */
  public Access securedAccess(String password) {
    return Access.open(ports.securedBroker(), ports.securedRegistry()).withPassword(password);
  }

  /** Holds the sandbox's data. If it is temporary, whatever else is put here is deleted too. */
  public Path directory() {
    return directory;
  }

  public synchronized void startBroker() {
    if (broker == null) {
      Properties listeners = Broker.listeners(ports.broker(), ports.controller());
      if (options.password() != null) {
        Broker.addSaslListener(listeners, ports.securedBroker(), options.password());
      }
      broker = new Broker(directory.resolve("broker"), listeners);
    }
  }

  public synchronized void stopBroker() {
    if (broker != null) {
      broker.close();
      broker = null;
    }
  }

  public synchronized void startRegistry() {
    if (registry == null) {
      registry = new RegistryServer(new Subjects(directory.resolve("registry.jsonl")));
      registry.listen(ports.registry(), null);
      if (options.password() != null) {
        registry.listen(ports.securedRegistry(), options.password());
      }
    }
  }

  public synchronized void stopRegistry() {
    if (registry != null) {
      registry.close();
      registry = null;
    }
  }

  @Override
  public synchronized void close() {
    stopBroker();
    stopRegistry();
    try {
      lock.close();
      if (options.directory() == null) {
        Utils.delete(directory.toFile());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String address(int port) {
    return LOOPBACK + ":" + port;
  }

  // Kafka halts the whole JVM on some start-up faults, so the likely ones are looked for first.
  private static FileChannel lock(Path directory) throws IOException {
    if (directory.toString().contains(",")) {
      throw new IllegalArgumentException(
          directory + ": Kafka cannot use a path with a comma in it");
    }
    FileChannel channel;
    try {
      channel = FileChannel.open(Files.createDirectories(directory).resolve("lock"), CREATE, WRITE);
    } catch (IOException e) {
      throw new IllegalArgumentException(directory + ": not a directory that can be written to");
    }
    if (!acquired(channel)) {
      channel.close();
      throw new IllegalArgumentException(directory + ": another sandbox is using this directory");
    }
    return channel;
  }

  private static boolean acquired(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  /** Finds free ports. Each stays bound until all are found, so that no two are the same. */
  private static Ports reserve(Options options) throws IOException {
    List<ServerSocket> held = new ArrayList<>();
    try {
      return new Ports(
          hold(options.brokerPort(), held),
          hold(options.registryPort(), held),
          hold(0, held),
          hold(0, held),
          hold(0, held));
    } finally {
      for (ServerSocket socket : held) {
        socket.close();
      }
    }
  }

  private static int hold(int port, List<ServerSocket> held) throws IOException {
    var socket = new ServerSocket();
    held.add(socket);
    try {
      socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    } catch (IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "cannot listen on " + address(port) + " (" + e.getMessage() + "): choose another port");
    }
    return socket.getLocalPort();
  }
}

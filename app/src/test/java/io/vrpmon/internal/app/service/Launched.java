package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Main;
import io.vrpmon.internal.testing.Jdks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A command in a JVM of its own, which can be killed. */
final class Launched implements AutoCloseable {
  private final Process process;
  private final Path log;

  /** The folder is the JVM's temporary one, and gets its log. */
  Launched(Path folder, Map<String, String> environment, Object... arguments) throws IOException {
    this(jvm(folder, Main.class), folder, environment, arguments);
  }

  /** The same, started by the given launcher and not from the tests' class path. */
  Launched(List<String> launcher, Path folder, Map<String, String> environment, Object... arguments)
      throws IOException {
    log = Files.createTempFile(Files.createDirectories(folder), "log", ".txt");
    List<String> command = new ArrayList<>(launcher);
    Stream.of(arguments).map(String::valueOf).forEach(command::add);
    var builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().putAll(environment);
    process = builder.start();
  }

  /** The command that starts a class on the tests' class path. */
  static List<String> jvm(Path folder, Class<?> main) {
    return jvm(folder, "-cp", System.getProperty("java.class.path"), main.getName());
  }

  static List<String> jvm(Path folder, String... rest) {
    Stream<String> start =
        Stream.of(
            Jdks.CURRENT.resolve("bin/java").toString(),
            "-Xmx1g",
            "-XX:+UseSerialGC",
            // Without the optimising compiler a short-lived JVM starts sooner; it then takes
            // the scalar kernels.
            "-XX:TieredStopAtLevel=1",
            "-Djava.io.tmpdir=" + folder);
    return Stream.concat(start, Stream.of(rest)).toList();
  }

  /** An instance of the service, with its state under the folder. */
  static Launched service(Path config, Path folder) throws IOException {
    return new Launched(
        folder,
        Map.of("VRPMON_INSTANCE_STATE_DIRECTORY", folder.resolve("state").toString()),
        "run",
        "--config",
        config);
  }

  String output() throws IOException {
    return Files.readString(log);
  }

  /** Waits until the process has printed a match, and returns that. */
  String await(String pattern) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + Installation.PATIENCE.toNanos();
    while (true) {
      boolean alive = process.isAlive();
      Matcher match = Pattern.compile(pattern).matcher(output());
      if (match.find()) {
        return match.group();
      }
      assertThat(alive && System.nanoTime() - deadline < 0)
          .as("waiting for %s in %s", pattern, output())
          .isTrue();
      Thread.sleep(200);
    }
  }

  /** Waits until the service answers its readiness probe. */
  void awaitReady() throws IOException, InterruptedException {
    var ready = java.net.URI.create(await("(?<=The page is at )\\S+(?=\\s)")).resolve("/ready");
    var request = java.net.http.HttpRequest.newBuilder(ready).build();
    var client = java.net.http.HttpClient.newHttpClient();
    org.awaitility.Awaitility.await()
        .atMost(Installation.PATIENCE)
        .pollInterval(Duration.ofMillis(300))
        .until(
            () ->
                client
                        .send(request, java.net.http.HttpResponse.BodyHandlers.discarding())
                        .statusCode()
                    == 200);
  }

  /** Asks for a stop, as Ctrl-C does, and waits for it. */
  void stop() throws InterruptedException {
    process.destroy();
    exitCode();
  }

  /** Waits for the process to end. */
  int exitCode() throws InterruptedException {
    assertThat(process.waitFor(Installation.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    return process.exitValue();
  }

  /** As {@code kill -9}. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}

package io.vrpmon.internal.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.testing.Jdks;
import io.vrpmon.internal.testing.Programs;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The archive, started by its own launcher. {@code mvn verify} runs this once it is built. */
class ArchiveCheck {
  private static final Path ARCHIVE = Path.of(System.getProperty("vrpmon.archive", ""));
  private static final long MAX_BYTES = 110_000_000;

  @TempDir private static Path folder;
  private static Path whole;
  private static Path daily;

  @BeforeAll
  static void prepare() throws IOException {
    // A space in the path shows any quoting that the launcher lacks.
    whole = unpack("the archive");
    daily = folder.resolve("daily.csv");
    Cli.ok("simulate", "--model", "fulop-li", "--days", 100, "--out", daily);
  }

  static Stream<Path> jdks() {
    return Stream.concat(Stream.of(Jdks.CURRENT), Jdks.other().stream());
  }

  @Test
  void itIsSmallEnough() throws IOException {
    assertThat(Files.size(ARCHIVE)).isLessThan(MAX_BYTES);
  }

  /** The kernels would log a fall-back to their scalar twins, so silence shows the Vector API. */
  @ParameterizedTest
  @MethodSource("jdks")
  void aCommandOnTheVectorKernelsPrintsNoWarning(Path jdk) throws Exception {
    try (var run = launch(whole, jdk, "likelihood", "--daily", daily, "--model", "fulop-li")) {
      assertThat(run.exitCode()).as(run.output()).isZero();
      assertThat(run.output()).contains("log_likelihood").doesNotContain("WARN");
    }
  }

  /** The launcher prepares the shared classes itself, for each JVM. */
  @ParameterizedTest
  @MethodSource("jdks")
  void aSmallCommandStartsFromSharedClasses(Path jdk) throws Exception {
    // Java 17 shares no class from a jar with a space in its path.
    Path plain =
        Files.isDirectory(folder.resolve("plain")) ? folder.resolve("plain") : unpack("plain");
    Path log = folder.resolve(jdk.getFileName() + ".log");
    try (var run =
        new Launched(
            List.of(plain.resolve("bin/vrpmon").toString()),
            folder,
            Map.of("JAVA_HOME", jdk.toString(), "JAVA_OPTS", "-Xlog:class+load:file=" + log),
            "measure",
            "--daily",
            daily)) {
      assertThat(run.exitCode()).as(run.output()).isZero();
      assertThat(run.output()).startsWith("date,");
    }
    assertThat(log)
        .content()
        .contains("MeasureCommand source: shared objects file")
        .doesNotContain("org.apache.avro");
  }

  /** It is the newer JVM that warns of native code and of {@code Unsafe}. */
  @Test
  void theDemoRunsWithNoWarningFromTheJvm() throws Exception {
    try (var demo = launch(whole, Jdks.newest(), "demo", "--seconds", 0, "--port", 0)) {
      assertThat(demo.exitCode()).as(demo.output()).isZero();
      assertThat(demo.output()).contains("The page is at").doesNotContain("WARNING");
    }
  }

  @Test
  void withoutTheSandboxTheServiceRunsAndTheDemoSaysWhatIsMissing() throws Exception {
    Path image = unpack("image", "--exclude=*/lib/sandbox");
    try (Stream<Path> jars = Files.list(image.resolve("lib"))) {
      assertThat(jars.map(jar -> jar.getFileName().toString()))
          .noneMatch(name -> name.matches("(scala|kafka_|kafka-server|vrpmon-sandbox).*"))
          .anyMatch(name -> name.startsWith("jose4j"));
    }

    for (String command : List.of("demo", "sandbox")) {
      try (var refused = launch(image, Jdks.CURRENT, command)) {
        assertThat(refused.exitCode()).as(refused.output()).isEqualTo(2);
        assertThat(refused.output()).startsWith("vrpmon: '" + command + "' needs the embedded");
      }
    }
    try (var site = new Installation(folder, SharedSandbox.access(), 1, "");
        var service = launch(image, Jdks.CURRENT, "run", "--config", site.file)) {
      Cli.ok("publish", "--daily", daily, "--config", site.file);
      service.awaitReady();
      site.await("a premium", () -> !site.seen(Topic.PREMIA, Premium.class).isEmpty());
    }
  }

  private static Path unpack(String name, String... options) throws IOException {
    Path root = Files.createDirectory(folder.resolve(name));
    Stream<String> tar =
        Stream.of("tar", "-xzf", ARCHIVE.toString(), "-C", root.toString(), "--strip-components=1");
    Programs.run(Stream.concat(tar, Stream.of(options)).toList());
    return root;
  }

  private static Launched launch(Path root, Path jdk, Object... arguments) throws IOException {
    // Only the vector kernels need the optimising compiler, and a JVM starts sooner without it.
    String compiler = arguments[0].equals("likelihood") ? "" : " -XX:TieredStopAtLevel=1";
    return new Launched(
        List.of(root.resolve("bin/vrpmon").toString()),
        folder,
        Map.of(
            "JAVA_HOME",
            jdk.toString(),
            "JAVA_OPTS",
            "-Xmx1g -Djava.io.tmpdir=" + folder + compiler),
        arguments);
  }
}

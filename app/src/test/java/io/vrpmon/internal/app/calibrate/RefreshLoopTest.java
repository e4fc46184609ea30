package io.vrpmon.internal.app.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.vrpmon.internal.app.Cli;
import io.vrpmon.internal.app.sandbox.SharedSandbox;
import io.vrpmon.internal.replay.files.ParameterFile;
import io.vrpmon.internal.sandbox.Access;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("integration")
class RefreshLoopTest {
  @TempDir Path folder;
  private final String prefix = SharedSandbox.uniquePrefix();

  @Test
  void publishesEachGoodFitOfNewDataAndRollsBackToAnOlderOne() throws Exception {
    Path daily = folder.resolve("daily.csv");
    Path longer = folder.resolve("longer.csv");
    Path out = folder.resolve("fit.json");
    Cli.ok("simulate", "--model", "dufays-sv", "--days", 101, "--out", longer);
    Files.write(daily, Files.readAllLines(longer).subList(0, 101));
    Object[] fit =
        connected(
            CalibrateCommandTest.quick(
                daily, "--model", "dufays-sv", "--device", "cpu", "--out", out, "--publish"));

    Cli hurried = Cli.run(with(fit, "--max-likelihoods", 100));
    assertThat(hurried.exitCode()).isOne();
    assertThat(hurried.err()).contains("failed its diagnostics", "was not published");
    assertThat(
            Cli.run(connected("calibrate", "--republish", folder.resolve("fit.rejected.json")))
                .err())
        .contains("is not published");
    assertThat(out).doesNotExist();
    assertThat(published()).isEmpty();

    Thread loop = new Thread(() -> Cli.run(with(fit, "--every", "200ms")));
    loop.start();
    try {
      awaitPublished(1);
      Files.move(longer, daily, StandardCopyOption.ATOMIC_MOVE);
      awaitPublished(2);
    } finally {
      loop.interrupt();
      loop.join();
    }
    List<String> versions = published();
    assertThat(versions).doesNotHaveDuplicates().endsWith(ParameterFile.read(out).version());
    assertThat(new ObjectMapper().readTree(out.toFile()).at("/diagnostics/warm_start").asInt())
        .isOne();

    Cli.ok(
        connected("calibrate", "--republish", folder.resolve("fit." + versions.get(0) + ".json")));
    assertThat(published()).containsExactly(versions.get(0), versions.get(1), versions.get(0));
  }

  private void awaitPublished(int count) {
    await()
        .atMost(Duration.ofMinutes(5))
        .pollInterval(Duration.ofSeconds(1))
        .until(() -> published().size() == count);
  }

  private List<String> published() throws IOException {
    List<String> versions = new ArrayList<>();
    for (String line : Cli.ok(connected("tail", "parameters", "--exit")).out().lines().toList()) {
      versions.add(new ObjectMapper().readTree(line).findValue("version").asText());
    }
    return versions;
  }

  private Object[] connected(Object... command) {
    Access access = SharedSandbox.access();
    return with(
        command,
        "--bootstrap",
        access.bootstrapServers(),
        "--registry",
        access.registryUrl(),
        "--prefix",
        prefix);
  }

  private static Object[] with(Object[] command, Object... more) {
    return Stream.concat(Stream.of(command), Stream.of(more)).toArray();
  }
}

package io.vrpmon.internal.benchmarks.commands;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Cost;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The {@code vrpmon} script of one checkout. */
public record Launcher(Bench bench, Path script) {
  private static final String RELEASE = "b3048bd";

  public static Launcher current(Bench bench) {
    return new Launcher(bench, bench.source("vrpmon"));
  }

  /**
   * Of release 0.1.0: the checkout that VRPMON_RELEASED names, or one made from this repository.
   */
  public static Launcher released(Bench bench) throws IOException, InterruptedException {
    String given = System.getenv("VRPMON_RELEASED");
    Path checkout = given == null ? bench.scratch("released") : Path.of(given);
    if (given == null && !Files.exists(checkout.resolve("vrpmon"))) {
      String tar = bench.scratch("released.tar").toString();
      bench.execute("", "git", "-C", bench.source("").toString(), "archive", "-o", tar, RELEASE);
      bench.execute("", "tar", "-xf", tar, "-C", Files.createDirectories(checkout).toString());
    }
    return new Launcher(bench, checkout.resolve("vrpmon"));
  }

  /**
   * Runs a command, which must succeed. The first one builds the checkout, and is no measurement.
   */
  public Cost time(String... arguments) throws IOException, InterruptedException {
    return timeWith(System.getenv().getOrDefault("JAVA_OPTS", ""), arguments);
  }

  /** The same with these options for the JVM. */
  public Cost timeWith(String javaOptions, String... arguments)
      throws IOException, InterruptedException {
    String timed =
        "LC_NUMERIC=C TIMEFORMAT='wall %R user %U system %S'; { time \"$@\" &>/dev/null; } 2>&1";
    Stream<String> shell =
        Stream.of(
            "env", "JAVA_OPTS=" + javaOptions, "bash", "-c", timed, "bash", script.toString());
    String report =
        bench.execute("", Stream.concat(shell, Stream.of(arguments)).toArray(String[]::new));
    return new Cost(
        Bench.field(report, "wall"), Bench.field(report, "user") + Bench.field(report, "system"));
  }
}

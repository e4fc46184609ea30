package io.vrpmon.internal.benchmarks.commands;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Replays and backtests of the S&amp;P 500 against release 0.1.0, by processor time. */
public final class ReplayGroup implements Group {
  @Override
  public String name() {
    return "replay";
  }

  @Override
  public void run(Bench bench) throws IOException, InterruptedException {
    Optional<Path> daily = bench.data("daily/spx-2000-2020.csv");
    if (daily.isEmpty()) {
      bench.skipped("replay and backtest", "no market data");
      return;
    }
    var race = new Race(bench, daily.get().toString());
    bench.atLeast("replay of 21 years, times as fast as release 0.1.0", race.ratio("replay"), 6);
    bench.note("its processor seconds", race.seconds);
    bench.note("the same with no densities", race.ratio("replay", "--paths", "0"));
    bench.note("its processor seconds", race.seconds);
    bench.atLeast(
        "backtest of the last 5 years", race.ratio("backtest", "--test-from", "2016-01-01"), 5);
    bench.atLeast(
        "replay of the last 5 years with fulop-li-cev",
        race.ratio("replay", "--from", "2016-01-01", "--model", "fulop-li-cev"),
        5);
  }

  private static final class Race {
    private final Bench bench;
    private final String daily;
    private final Launcher released;
    private final Launcher current;

    /** Of the current release's last run. */
    private double seconds;

    Race(Bench bench, String daily) throws IOException, InterruptedException {
      this.bench = bench;
      this.daily = daily;
      released = Launcher.released(bench);
      current = Launcher.current(bench);
      released.time("--version");
      current.time("--version");
    }

    double ratio(String... command) throws IOException, InterruptedException {
      double before = time(released, "released", command);
      seconds = time(current, "current", command);
      return before / seconds;
    }

    private double time(Launcher launcher, String name, String... command)
        throws IOException, InterruptedException {
      String out = bench.scratch(name + "-" + command[0]).toString();
      Stream<String> files = Stream.of("--daily", daily, "--out", out);
      return launcher
          .time(Stream.concat(Stream.of(command), files).toArray(String[]::new))
          .cpuSeconds();
    }
  }
}

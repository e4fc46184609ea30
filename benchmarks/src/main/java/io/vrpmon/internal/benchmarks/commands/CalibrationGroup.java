package io.vrpmon.internal.benchmarks.commands;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The default model's fit of ten years of the DAX, and the next day's refresh. */
public final class CalibrationGroup implements Group {
  @Override
  public String name() {
    return "calibration";
  }

  @Override
  public void run(Bench bench) throws IOException, InterruptedException {
    Optional<Path> daily = bench.data("daily/markets/dax.csv");
    if (daily.isEmpty()) {
      bench.skipped("calibration", "no market data");
      return;
    }
    String file = daily.get().toString();
    String cold = bench.scratch("cold.json").toString();
    String warm = bench.scratch("warm.json").toString();
    Launcher current = Launcher.current(bench);
    current.time("--version");
    bench.note(
        "desk by PMCMC on ten years, processor seconds",
        current
            .time("calibrate", "--daily", file, "--to", "2009-12-29", "--out", cold)
            .cpuSeconds());
    bench.atMost(
        "a warm refresh with one session more",
        current
            .time(
                "calibrate", "--daily", file, "--to", "2009-12-30", "--params", cold, "--out", warm)
            .cpuSeconds(),
        60);
  }

  /** The fit of {@code dufays-sv} to 20 years of returns, against release 0.1.0. */
  public static final class OnReturns implements Group {
    private static final int SEEDS = 2;

    @Override
    public String name() {
      return "heston-calibration";
    }

    /** The release takes from 5 to 22 processor minutes for each seed. */
    @Override
    public boolean isSlow() {
      return true;
    }

    @Override
    public void run(Bench bench) throws IOException, InterruptedException {
      Optional<Path> daily = bench.data("daily/spx-term-1996-2019.csv");
      if (daily.isEmpty()) {
        bench.skipped("calibration of dufays-sv", "no market data");
        return;
      }
      // Only dates and closes are kept, since the release would not read the implied variances.
      List<String> rows =
          Files.readAllLines(daily.get()).stream()
              .map(row -> row.replaceFirst("^([^,]*,[^,]*).*", "$1"))
              .toList();
      Path closes = Files.write(bench.scratch("closes.csv"), rows);
      double seconds = secondsPerFit(Launcher.current(bench), closes);
      bench.note("dufays-sv on the returns of 1996-2015, processor seconds a fit", seconds);
      bench.atLeast(
          "times as fast as release 0.1.0, over " + SEEDS + " seeds",
          secondsPerFit(Launcher.released(bench), closes) / seconds,
          3);
    }

    private static double secondsPerFit(Launcher launcher, Path closes)
        throws IOException, InterruptedException {
      String fit = launcher.bench().scratch("dufays-sv.json").toString();
      launcher.time("--version");
      double seconds = 0;
      for (int seed = 1; seed <= SEEDS; seed++) {
        seconds +=
            launcher
                .time(
                    "calibrate",
                    "--daily",
                    closes.toString(),
                    "--to",
                    "2015-12-31",
                    "--model",
                    "dufays-sv",
                    "--seed",
                    "" + seed,
                    "--out",
                    fit)
                .cpuSeconds();
      }
      return seconds / SEEDS;
    }
  }
}

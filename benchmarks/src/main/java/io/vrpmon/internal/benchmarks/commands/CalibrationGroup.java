package io.vrpmon.internal.benchmarks.commands;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import java.io.IOException;
import java.nio.file.Path;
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
}

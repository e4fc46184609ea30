package io.vrpmon.internal.benchmarks.commands;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Cost;
import io.vrpmon.internal.benchmarks.harness.Group;
import io.vrpmon.internal.model.core.Quantiles;
import java.io.IOException;

/** A small command from start to finish, which is nearly all start. */
public final class StartupGroup implements Group {
  private static final int ROUNDS = 9;

  @Override
  public String name() {
    return "startup";
  }

  @Override
  public void run(Bench bench) throws IOException, InterruptedException {
    Launcher released = Launcher.released(bench);
    Launcher current = Launcher.current(bench);
    String daily = bench.scratch("sixty-days.csv").toString();
    released.time("simulate", "--days", "60", "--out", daily);
    current.time("measure", "--daily", daily);
    double[] wall = new double[ROUNDS];
    double[] processor = new double[ROUNDS];
    double[] seconds = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      Cost before = released.time("measure", "--daily", daily);
      Cost after = current.time("measure", "--daily", daily);
      wall[round] = before.seconds() / after.seconds();
      processor[round] = before.cpuSeconds() / after.cpuSeconds();
      seconds[round] = after.cpuSeconds();
    }
    bench.atLeast("measure of 60 rows, times as fast as release 0.1.0", Quantiles.median(wall), 2);
    bench.atLeast("the same by processor time", Quantiles.median(processor), 2);
    bench.note("its processor seconds", Quantiles.median(seconds));
  }
}

package io.vrpmon.internal.benchmarks.inference;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import org.openjdk.jmh.runner.RunnerException;

/** The default model's particle filter, against its scalar twin. */
public final class DeskGroup implements Group {
  @Override
  public String name() {
    return "desk";
  }

  @Override
  public void run(Bench bench) throws RunnerException {
    Bench.Timings seconds = bench.jmh(DeskBenchmark.class);
    bench.note("microseconds a session", 1e6 * seconds.of("likelihood") / DeskBenchmark.DAYS);
    bench.atLeast(
        "times as fast as the scalar twin",
        seconds.of("scalarLikelihood") / seconds.of("likelihood"),
        3);
  }
}

package io.vrpmon.internal.benchmarks.inference;

import static io.vrpmon.internal.benchmarks.inference.HestonBenchmark.DAYS;
import static io.vrpmon.internal.benchmarks.inference.HestonBenchmark.PARTICLES;

import io.vrpmon.internal.benchmarks.harness.Bench;
import io.vrpmon.internal.benchmarks.harness.Group;
import java.io.IOException;
import java.util.stream.Collectors;
import org.openjdk.jmh.runner.RunnerException;

/** The Heston particle step against {@code baselines/sir.c}, on the same returns. */
public final class HestonGroup implements Group {
  @Override
  public String name() {
    return "heston";
  }

  @Override
  public void run(Bench bench) throws IOException, InterruptedException, RunnerException {
    HestonBenchmark filter = new HestonBenchmark();
    String returns =
        filter.history.stream().map(day -> day.logReturn() + "\n").collect(Collectors.joining());
    // Its own header asks for -ffast-math, which vectorises its exponential.
    String theirs =
        bench.execute(returns, bench.baseline("sir", "-ffast-math"), "" + PARTICLES, "10");
    double baseline = Bench.field(theirs, "ns_per_particle_step");
    Bench.Timings seconds = bench.jmh(HestonBenchmark.class);
    double perStep = 1e9 / DAYS / PARTICLES;
    bench.note("sir.c, ns a particle-step (10,000 particles)", baseline);
    bench.note("vrpmon, ns a particle-step", perStep * seconds.of("likelihood"));
    bench.atLeast("times as fast as sir.c", baseline / (perStep * seconds.of("likelihood")), 3);
    bench.note(
        "the same with the scalar twin", baseline / (perStep * seconds.of("scalarLikelihood")));
    bench.atMost(
        "gap to sir.c's log-likelihood, a day",
        Math.abs(filter.likelihood() - Bench.field(theirs, "loglik")) / DAYS,
        0.001);
  }
}

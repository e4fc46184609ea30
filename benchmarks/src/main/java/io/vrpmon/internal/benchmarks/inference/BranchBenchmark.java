package io.vrpmon.internal.benchmarks.inference;

import io.vrpmon.internal.kernels.fulopli.Coefficients;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;
import io.vrpmon.internal.kernels.fulopli.MixtureFilter;
import io.vrpmon.internal.kernels.fulopli.Quotes;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Times the Fulop-Li filter's vector passes for one branch. It also times the same number of
 * divisions and square roots alone, which is the least that the passes could take.
 */
@State(Scope.Thread)
@Fork(jvmArgsAppend = "-Dvrpmon.vector=true")
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class BranchBenchmark {
  private static final int PARTICLES = 64;

  /**
   * The divisions and square roots for one branch, counted in the kernel, as the mean of a branch
   * with a jump and one without.
   */
  private static final double DIVISIONS = 15;

  private static final double ROOTS = 3.5;

  /**
   * So many branches make the loops' overhead negligible, and still fit in the first-level cache.
   */
  private static final int DIVIDED_BRANCHES = 128;

  private final MixtureFilter filter =
      new MixtureFilter(
          new Coefficients(
              0.05,
              -0.015,
              0.01,
              -0.7,
              0.015,
              1,
              new Diffusion(5, 0.015, 2.5, 2),
              new Diffusion(1.5, 0.5, 0.35, 2),
              0.06),
          PARTICLES,
          5);
  private final Quotes quotes = new Quotes();
  private final double[] operands = new double[(int) (DIVISIONS * DIVIDED_BRANCHES)];
  private final double[] results = new double[operands.length];

  /** Sets up a full mixture on a calm day. */
  public BranchBenchmark() {
    filter.setParticles(
        IntStream.range(0, PARTICLES)
            .boxed()
            .flatMapToDouble(
                i -> DoubleStream.of(1.0 / PARTICLES, 0.02, 1.2 + 0.01 * i, 1e-6, 0, 0.04))
            .toArray());
    quotes.add(0.024, 0.003, 0.95, 0.0013);
    Arrays.setAll(operands, i -> Math.PI + i);
  }

  @Benchmark
  @OperationsPerInvocation(2 * PARTICLES)
  public double branch() {
    return filter.weigh(1.0 / 252, 0.003, quotes);
  }

  /** Loops that the compiler vectorises by itself. */
  @Benchmark
  @Warmup(iterations = 1, time = 1)
  @OperationsPerInvocation(DIVIDED_BRANCHES)
  public double[] dividerAlone() {
    for (int i = 0; i < operands.length; i++) {
      results[i] = Math.E / operands[i];
    }
    for (int i = 0; i < (int) (ROOTS * DIVIDED_BRANCHES); i++) {
      results[i] = Math.sqrt(operands[i]);
    }
    return results;
  }
}

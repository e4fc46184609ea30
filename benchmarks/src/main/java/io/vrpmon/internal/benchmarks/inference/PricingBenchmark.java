package io.vrpmon.internal.benchmarks.inference;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.pricing.FourierPricer;
import io.vrpmon.internal.model.inference.pricing.JumpDiffusion;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Five expiries of six strikes at twelve variances, under the SV estimates of Dufays et al. */
@State(Scope.Benchmark)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class PricingBenchmark {
  final JumpDiffusion law = JumpDiffusion.heston(1.6999 * 0.0334, 0.5843, 0.3715, -0.9085);
  final double[] days = {18, 45, 75, 135, 272};
  final double[] moneyness = {0.875, 0.925, 0.975, 1.025, 1.075, 1.125};
  final double[] variances = IntStream.rangeClosed(1, 12).mapToDouble(i -> 0.01 * i).toArray();

  /** Calls by expiry, variance and strike. Nothing is kept from one call to the next. */
  @Benchmark
  public double[][][] panel() {
    double[][][] calls = new double[days.length][][];
    Arrays.setAll(
        calls,
        d -> new FourierPricer(law, days[d] / Units.DAYS_PER_YEAR).calls(variances, moneyness));
    return calls;
  }
}

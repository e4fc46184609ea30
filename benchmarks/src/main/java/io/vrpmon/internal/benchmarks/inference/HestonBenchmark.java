package io.vrpmon.internal.benchmarks.inference;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The Heston filter on simulated returns, at the parameters built into {@code sir.c}. */
@State(Scope.Benchmark)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class HestonBenchmark {
  static final int PARTICLES = 10_000;
  static final int DAYS = 1000;

  static final Map<String, Double> TABLE_A1 =
      Map.of("kappa", 6.4802, "theta", 0.0339, "sigma", 0.5121, "rho", -0.7886, "eta_s", 2.3818);

  final List<Observation> history = new ArrayList<>();
  private final Model model;
  private long seed;

  /** Simulates the returns. */
  public HestonBenchmark() {
    ModelDefinition definition = ModelCatalog.named("dufays-sv");
    model = definition.build(definition.defaults().with(TABLE_A1));
    double[] state = model.typicalState();
    RandomStream random = new RandomStream(1);
    SessionPath path = new SessionPath();
    for (int t = 0; t < DAYS; t++) {
      model.advance(state, random, path);
      history.add(Observation.empty(LocalDate.EPOCH, Instant.EPOCH).withReturn(path.logReturn));
    }
  }

  @Benchmark
  public double likelihood() {
    return model
        .filter(FilterSettings.of(FilterSettings.PARTICLE, PARTICLES))
        .logLikelihood(history, seed++);
  }

  @Benchmark
  @Fork(jvmArgsAppend = "-Dvrpmon.vector=false")
  public double scalarLikelihood() {
    return likelihood();
  }
}

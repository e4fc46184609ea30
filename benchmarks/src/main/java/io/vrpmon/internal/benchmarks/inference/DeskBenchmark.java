package io.vrpmon.internal.benchmarks.inference;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.families.ModelCatalog;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The default model's likelihood, on simulated returns, realized variances and three tenors. */
@State(Scope.Benchmark)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class DeskBenchmark {
  static final int DAYS = 2000;

  private final ModelDefinition definition = ModelCatalog.named("desk");
  private final Model model = definition.build(definition.defaults());
  private final List<Observation> history = new ArrayList<>();
  private long seed;

  /** Simulates the history. */
  public DeskBenchmark() {
    double[] state = model.typicalState();
    RandomStream random = new RandomStream(1);
    SessionPath path = new SessionPath();
    for (int t = 0; t < DAYS; t++) {
      model.advance(state, random, path);
      history.add(
          model.observe(state, path, Observation.empty(LocalDate.EPOCH, Instant.EPOCH), random));
    }
  }

  @Benchmark
  public double likelihood() {
    return model.filter(definition.defaultFilter()).logLikelihood(history, seed++);
  }

  @Benchmark
  @Fork(jvmArgsAppend = "-Dvrpmon.vector=false")
  public double scalarLikelihood() {
    return likelihood();
  }
}

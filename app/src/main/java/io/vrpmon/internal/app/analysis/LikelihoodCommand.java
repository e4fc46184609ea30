package io.vrpmon.internal.app.analysis;

import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Simd;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodBatch;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.replay.files.Json;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "likelihood",
    description = "Evaluate a model's log-likelihood, its Monte Carlo noise and its cost, as JSON.",
    footer = {
      "",
      "Example:",
      "  vrpmon likelihood --daily spx.csv --model fulop-li-cev --particles 64 --repeats 20"
    })
public final class LikelihoodCommand implements Runnable {
  /**
   * Vector code is very slow until compiled, so timing starts after this much work on a short
   * history.
   */
  private static final Duration WARM_UP = Duration.ofSeconds(3);

  private static final int WARM_UP_SESSIONS = 100;

  @Spec private CommandSpec spec;
  @Mixin private InputOptions inputs;
  @Mixin private ModelOptions models;

  @Option(
      names = "--repeats",
      paramLabel = "R",
      description = "Independent runs of the filter (default 10).")
  private int repeats = 10;

  @Option(
      names = "--threads",
      paramLabel = "T",
      description = "Runs at a time; the result does not depend on it (default 1).")
  private int threads = 1;

  @Override
  public void run() {
    Checks.between(repeats, 1, 1_000_000, "--repeats");
    CpuEngine engine = new CpuEngine(Checks.between(threads, 1, 1024, "--threads"));
    ModelRun run = models.single();
    run.definition().requireInputs(inputs.channels());
    List<Observation> history = inputs.sessions();
    if (history.isEmpty()) {
      throw new InvalidInputException("the inputs hold no closed session on those dates");
    }
    Simd.demand();
    for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP.toNanos(); ) {
      engine.logLikelihoods(
          batch(run, history.subList(0, Math.min(WARM_UP_SESSIONS, history.size())), 1));
    }
    long start = System.nanoTime();
    double[] values =
        engine.logLikelihoods(batch(run, history, repeats)).stream()
            .mapToDouble(spans -> spans[0])
            .toArray();
    double seconds = (System.nanoTime() - start) / 1e9;
    double mean = DoubleStream.of(values).average().orElseThrow();
    if (!Double.isFinite(mean)) {
      throw new InvalidInputException(
          "the data are impossible under these parameters of " + run.label());
    }
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("model", run.label());
    json.put("particles", run.filter().particles());
    json.put("days", history.size());
    json.put("repeats", repeats);
    json.put("log_likelihood", mean);
    double squares = DoubleStream.of(values).map(value -> (value - mean) * (value - mean)).sum();
    json.put("sd", repeats > 1 ? Math.sqrt(squares / (repeats - 1)) : null);
    json.put("seconds_per_likelihood", seconds / repeats);
    spec.commandLine().getOut().println(Json.of(json));
  }

  private LikelihoodBatch batch(ModelRun run, List<Observation> history, int count) {
    return new LikelihoodBatch(
        run.definition(),
        history,
        run.filter(),
        Collections.nCopies(count, run.values()),
        LongStream.range(0, count)
            .map(repeat -> RandomStream.derive(models.seed(), repeat))
            .toArray(),
        1);
  }
}

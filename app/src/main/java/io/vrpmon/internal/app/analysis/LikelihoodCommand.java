package io.vrpmon.internal.app.analysis;

import io.vrpmon.History;
import io.vrpmon.Model;
import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.app.inputs.InputOptions;
import io.vrpmon.internal.app.inputs.ModelOptions;
import io.vrpmon.internal.kernels.Simd;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.files.Json;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import io.vrpmon.internal.replay.history.PricingErrors;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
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

  @Option(
      names = "--pricing-errors",
      description = "Add the errors of the model's option prices, by maturity and moneyness.")
  private boolean withPricingErrors;

  @Override
  public void run() {
    Checks.between(repeats, 1, 1_000_000, "--repeats");
    Checks.between(threads, 1, 1024, "--threads");
    Model model = models.single();
    History history = inputs.sessions();

    PricingErrors errors =
        withPricingErrors
            ? PricingErrors.of(
                LibraryAccess.unwrap(model, ModelChoice.class),
                LibraryAccess.unwrap(history, MarketHistory.class))
            : null;
    warmUp(model, history);
    long start = System.nanoTime();
    double[] values = model.logLikelihoods(history, repeats, threads);
    double seconds = (System.nanoTime() - start) / 1e9;
    double mean = DoubleStream.of(values).average().orElseThrow();
    if (!Double.isFinite(mean)) {
      throw new InvalidInputException(
          "the data are impossible under these parameters of " + model.name());
    }
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("model", model.name());
    json.put("particles", model.particles());
    json.put("days", history.size());
    json.put("repeats", repeats);
    json.put("log_likelihood", mean);
    double squares = DoubleStream.of(values).map(value -> (value - mean) * (value - mean)).sum();
    json.put("sd", repeats > 1 ? Math.sqrt(squares / (repeats - 1)) : null);
    json.put("seconds_per_likelihood", seconds / repeats);
    if (errors != null) {
      json.put("pricing_errors", errors.toJson());
    }
    spec.commandLine().getOut().println(Json.of(json));
  }

  /**
   * The warm-up takes the last sessions, or all of them if those lack something that the model
   * needs.
   */
  private static void warmUp(Model model, History history) {
    Simd.demand();
    History sample = history;
    if (history.size() > WARM_UP_SESSIONS) {
      sample = history.since(history.dates().get(history.size() - WARM_UP_SESSIONS));
    }
    for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP.toNanos(); ) {
      try {
        model.logLikelihoods(sample, 1, 1);
      } catch (InvalidInputException lacking) {
        if (sample.size() == history.size()) {
          throw lacking;
        }
        sample = history;
      }
    }
  }
}

package io.vrpmon.internal.replay.calibration;

import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.files.FittedSample;
import io.vrpmon.internal.replay.files.ParameterFile;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A fit as a versioned parameter set, with the diagnostics that are stored beside it.
 *
 * @param symbol the market that it is for, or {@link #POOL}
 */
public record FittedSet(String symbol, Fit fit, EstimationMethod method, FittedRun model) {
  public static final String POOL = "pool";

  /** The version names the last session and the content, so the same fit has the same version. */
  static FittedSet of(
      String symbol,
      Fit fit,
      EstimationMethod method,
      FittedRun start,
      List<FittedSample> seen,
      @Nullable LocalDate effectiveFrom) {
    String version = fit.dataThrough() + "-" + Fingerprint.of(fit.toSet("", null)).substring(0, 8);
    return new FittedSet(
        symbol, fit, method, start.refitted(fit.toSet(version, effectiveFrom), seen));
  }

  public ParameterSet set() {
    return model.run().parameters();
  }

  public void write(Path path) {
    ParameterFile.write(path, model, diagnostics());
  }

  /** The file's content without its draws. */
  Map<String, Object> summary() {
    ParameterSet set = set();
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("model", set.model());
    summary.put("version", set.version());
    summary.put("parameters", set.parameters());
    summary.put("sd", set.sd());
    summary.put("diagnostics", diagnostics());
    return summary;
  }

  private Map<String, Object> diagnostics() {
    Map<String, Object> diagnostics = new LinkedHashMap<>();
    diagnostics.put("passed", fit.passed());
    diagnostics.put("problems", fit.problems());
    diagnostics.put("method", method.toString());
    diagnostics.put("filter", fit.task().filter().kind());
    diagnostics.put("sessions", fit.task().history().size());
    diagnostics.put("seed", fit.task().seed());
    diagnostics.putAll(numbers(new TreeMap<>(fit.result().diagnostics())));
    diagnostics.put("r_hat", byParameter(Fit.Estimate::rHat));
    diagnostics.put("ess", byParameter(Fit.Estimate::effectiveSize));
    Map<String, String> priors = new TreeMap<>();
    fit.task().free().forEach(spec -> priors.put(spec.name(), String.valueOf(spec.prior())));
    diagnostics.put("priors", priors);
    return diagnostics;
  }

  private Map<String, Number> byParameter(ToDoubleFunction<Fit.Estimate> figure) {
    Map<String, Double> figures = new TreeMap<>();
    fit.estimates()
        .forEach(estimate -> figures.put(estimate.name(), figure.applyAsDouble(estimate)));
    return numbers(figures);
  }

  /** JSON has no NaN, so such figures are left out; counts are written as whole numbers. */
  private static Map<String, Number> numbers(Map<String, Double> figures) {
    Map<String, Number> numbers = new LinkedHashMap<>();
    figures.forEach(
        (name, value) -> {
          if (Double.isFinite(value)) {
            numbers.put(
                name, value == Math.rint(value) ? (Number) value.longValue() : (Number) value);
          }
        });
    return numbers;
  }
}

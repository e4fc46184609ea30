package io.vrpmon.internal.replay.calibration;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.Shrinkage;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.replay.files.FileNames;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.files.FittedSample;
import io.vrpmon.internal.replay.files.Json;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import io.vrpmon.internal.replay.report.CalibrationReport;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Fits one model to several markets together, and then to each with priors centred on that pool.
 */
public record PooledCalibration(FitPlan plan, FitRunner runner) {
  /** The pool's set comes first. */
  public CalibrationOutcome run(ModelChoice model, List<MarketHistory> markets, boolean poolOnly) {
    ModelDefinition definition = model.run().definition();
    // Sampling over many markets takes days, and with so many data the posterior is near normal.
    EstimationMethod method = plan.methodOr(EstimationMethod.LAPLACE);
    requireSound(model, markets, method);
    List<ParameterSpec> specs = plan.specs(Shrinkage.forPool(definition), Map.of());
    Fit fit =
        runner.fit(
            plan.task(model, method, specs, markets),
            method,
            plan.settings(model),
            definition.name() + ".pool");
    List<FittedSample> seen =
        markets.stream()
            .map(market -> FittedSample.of(market.symbol(), market.sessions()))
            .toList();
    FittedRun start = new FittedRun(model.run(), seen, Shrinkage.towardPool(fit));
    FittedSet pool = FittedSet.of(FittedSet.POOL, fit, method, start, seen, plan.effectiveFrom());

    List<FittedSet> sets = new ArrayList<>(List.of(pool));
    if (!poolOnly) {
      ModelChoice pooled = model.with(pool.model());
      // The user's priors went into the pool, whose own then take their place.
      List<ParameterSpec> shrunk =
          plan.specs(definition.parameters(), Map.of()).stream()
              .map(
                  spec ->
                      spec.withPrior(start.marketPriors().getOrDefault(spec.name(), spec.prior())))
              .toList();
      for (MarketHistory market : markets) {
        String title = definition.name() + ".market." + FileNames.of(market.symbol());
        Fit own =
            runner.fit(
                plan.task(pooled, method, shrunk, List.of(market)),
                method,
                plan.settings(pooled),
                title);
        if (!fit.passed()) {
          List<String> problems = new ArrayList<>(own.problems());
          problems.add("its priors are centred on a pool that failed its own");
          own = new Fit(own.task(), own.result(), own.estimates(), problems);
        }
        sets.add(
            FittedSet.of(market.symbol(), own, method, pool.model(), seen, plan.effectiveFrom()));
      }
    }
    runner.finish();
    return outcome(sets, seen);
  }

  /** Whatever would stop a single market's fit is found before the pool's starts. */
  private void requireSound(
      ModelChoice model, List<MarketHistory> markets, EstimationMethod method) {
    if (markets.size() < 2) {
      throw new InvalidInputException("a pool needs at least two markets");
    }
    if (!method.usesBatches()) {
      throw new InvalidInputException(
          "--method " + method + " fits one market; pool with laplace, pmcmc or smc");
    }
    plan.requireKnownTo(List.of(model));
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (MarketHistory market : markets) {
      if (!names.add(FileNames.of(market.symbol()))) {
        throw new InvalidInputException("two markets are called " + FileNames.of(market.symbol()));
      }
      try {
        plan.task(
            model,
            method,
            plan.specs(model.run().definition().parameters(), Map.of()),
            List.of(market));
      } catch (InvalidInputException e) {
        throw e.at(market.symbol());
      }
    }
  }

  private static CalibrationOutcome outcome(List<FittedSet> sets, List<FittedSample> seen) {
    CalibrationReport report = new CalibrationReport(seen);
    Map<String, Object> byMarket = new LinkedHashMap<>();
    for (FittedSet fitted : sets) {
      report.fit(fitted.symbol(), fitted.fit(), fitted.method().toString(), fitted.set().version());
    }
    sets.stream().skip(1).forEach(fitted -> byMarket.put(fitted.symbol(), fitted.summary()));
    Map<String, Object> summary = sets.get(0).summary();
    summary.put("markets", byMarket);
    return new CalibrationOutcome(sets, Json.of(summary), report.render());
  }
}

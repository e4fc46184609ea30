package io.vrpmon.internal.replay.calibration;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.ModelEvidence;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.inference.parameters.EstimationMethod;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.replay.files.FittedSample;
import io.vrpmon.internal.replay.files.Json;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import io.vrpmon.internal.replay.report.CalibrationReport;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One pass over one market's history: fits every model, and compares them if there are several. */
public record CalibrationRound(FitPlan plan, FitRunner runner) {
  /** The sets are in order of evidence, the best first, if there is any. */
  public CalibrationOutcome run(List<ModelChoice> models, MarketHistory market) {
    requireSound(models);
    List<Observation> history = market.sessions();
    EstimationMethod method =
        plan.methodOr(
            models.size() > 1
                ? EstimationMethod.SMC
                : models.get(0).run().definition().estimator());
    List<Estimator.Task> tasks =
        models.stream()
            .map(
                model ->
                    plan.task(
                        model,
                        method,
                        plan.specs(
                            model.run().definition().parameters(), model.fitted().marketPriors()),
                        List.of(market)))
            .toList();
    List<FittedSample> seen = List.of(FittedSample.of(market.symbol(), history));
    boolean compare = tasks.size() > 1 && ModelEvidence.areComparable(tasks);
    int earlier = compare ? earlierSessions(tasks) : 0;
    if (tasks.size() > 1 && !compare) {
      runner.note(
          "no Bayes factors: these models score different data; compare one family's models, or give returns alone");
    }
    List<FittedSet> sets = new ArrayList<>();
    List<ModelEvidence> evidence = new ArrayList<>();
    for (int i = 0; i < tasks.size(); i++) {
      SamplerSettings settings = plan.settings(models.get(i));
      Fit fit = runner.fit(tasks.get(i), method, settings, tasks.get(i).model().name());
      sets.add(
          FittedSet.of(
              market.symbol(), fit, method, models.get(i).fitted(), seen, plan.effectiveFrom()));
      if (compare) {
        evidence.add(runner.evidence(fit, settings, earlier));
      }
    }
    runner.finish();
    CalibrationReport report = new CalibrationReport(seen);
    Map<String, Object> summary = sets.size() == 1 ? sets.get(0).summary() : new LinkedHashMap<>();
    if (compare) {
      evidence.sort(Comparator.comparingDouble(ModelEvidence::logMarginal).reversed());
      List<String> order = evidence.stream().map(ModelEvidence::model).toList();
      sets.sort(Comparator.comparingInt(fitted -> order.indexOf(fitted.set().model())));
      report.comparison(evidence, history.get(earlier).date());
      summary.put("predict_from", history.get(earlier).date().toString());
      summary.put(
          "bayes_factors", evidence.stream().map(each -> against(evidence.get(0), each)).toList());
    }
    if (sets.size() > 1) {
      summary.put("fits", sets.stream().map(FittedSet::summary).toList());
    }
    sets.forEach(
        fitted ->
            report.fit(
                fitted.set().model(), fitted.fit(), method.toString(), fitted.set().version()));
    return new CalibrationOutcome(sets, Json.of(summary), report.render());
  }

  private void requireSound(List<ModelChoice> models) {
    if (models.isEmpty()) {
      throw new InvalidInputException("name a model to fit");
    }
    Set<String> names = new HashSet<>();
    for (ModelChoice model : models) {
      if (!names.add(model.run().definition().name())) {
        throw new InvalidInputException(model.run().definition().name() + " is named twice");
      }
    }
    plan.requireKnownTo(models);
  }

  /** How many sessions come before those that the predictive Bayes factors score. */
  private int earlierSessions(List<Estimator.Task> tasks) {
    List<Observation> history = tasks.get(0).history();
    LocalDate predictFrom = plan.predictFrom();
    int earlier =
        predictFrom == null
            ? history.size() * 4 / 5
            : (int) history.stream().filter(day -> day.date().isBefore(predictFrom)).count();
    if (earlier == history.size()) {
      throw new InvalidInputException(
          "--predict-from " + predictFrom + " is after the last session");
    }
    try {
      tasks.forEach(task -> Calibration.checked(task.briefOn(history.subList(0, earlier))));
    } catch (InvalidInputException e) {
      throw e.at("before --predict-from " + history.get(earlier).date());
    }
    return earlier;
  }

  private static Map<String, Object> against(ModelEvidence best, ModelEvidence each) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("model", each.model());
    row.put("log_bayes_factor", each.logMarginal() - best.logMarginal());
    row.put("log_predictive_bayes_factor", each.logPredictive() - best.logPredictive());
    row.put(Fit.EVIDENCE, each.logMarginal());
    row.put(Fit.EVIDENCE_ERROR, each.marginalError());
    row.put("log_predictive_likelihood", each.logPredictive());
    row.put("log_predictive_likelihood_se", each.predictiveError());
    return row;
  }
}

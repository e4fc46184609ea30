package io.vrpmon.internal.app.calibrate;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.Calibration;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.ModelEvidence;
import io.vrpmon.internal.model.inference.estimation.SamplerSettings;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.replay.files.Json;
import io.vrpmon.internal.replay.report.CalibrationReport;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a history: fits every model, compares them if there are several, and writes the
 * page.
 *
 * @param tuneParticles whether the user left the number of particles open
 */
record CalibrationRound(
    SamplerOptions sampler,
    PriorOptions priors,
    long seed,
    boolean tuneParticles,
    @Nullable LocalDate predictFrom,
    @Nullable LocalDate effectiveFrom) {

  /** The sets are in order of evidence, the best first, if there is any. */
  record Outcome(List<FittedSet> sets, String summary, String page) {}

  Outcome run(List<ModelRun> runs, String symbol, List<Observation> history, FitRunner runner) {
    Method method = sampler.method(runs);
    List<Estimator.Task> tasks =
        runs.stream()
            .map(
                run ->
                    sampler.task(run, priors.applyTo(run.definition().parameters()), history, seed))
            .toList();
    requireEffectiveAfter(history.get(history.size() - 1).date());
    boolean compare = tasks.size() > 1 && ModelEvidence.areComparable(tasks);
    int earlier = compare ? earlierSessions(tasks) : 0;
    if (tasks.size() > 1 && !compare) {
      runner.note(
          "no Bayes factors: these models score different data; compare one family's models, or give returns alone");
    }
    List<FittedSet> sets = new ArrayList<>();
    List<ModelEvidence> evidence = new ArrayList<>();
    for (int i = 0; i < tasks.size(); i++) {
      SamplerSettings settings = sampler.settings(tuneParticles, runs.get(i).parameters().draws());
      Fit fit = runner.fit(tasks.get(i), method, settings);
      sets.add(FittedSet.of(fit, method, effectiveFrom));
      if (compare) {
        evidence.add(runner.evidence(fit, settings, earlier));
      }
    }
    CalibrationReport report = new CalibrationReport(symbol, history);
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
    sets.forEach(fitted -> report.fit(fitted.fit(), method.toString(), fitted.set().version()));
    return new Outcome(sets, Json.of(summary), report.render());
  }

  private void requireEffectiveAfter(LocalDate last) {
    if (effectiveFrom != null && !effectiveFrom.isAfter(last)) {
      throw new InvalidInputException(
          "--effective-from " + effectiveFrom + " must be after the last session fitted, " + last);
    }
  }

  /** How many sessions come before those that the predictive Bayes factors score. */
  private int earlierSessions(List<Estimator.Task> tasks) {
    List<Observation> history = tasks.get(0).history();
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

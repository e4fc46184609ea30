package io.vrpmon.internal.api;

import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Caveats;
import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Gathers one model's outputs as rows of named cells. */
public final class OutputRows implements Consumer<Output> {
  /** One row for each observation, which stays bare if the model failed on it. */
  public final List<Map<String, Object>> figures = new ArrayList<>();

  public final List<Map<String, Object>> forecasts = new ArrayList<>();
  public final List<Map<String, Object>> alerts = new ArrayList<>();

  /** Opens the row that the next outputs fill. */
  public void begin(Observation seen) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("date", seen.date());
    row.put("time", seen.time());
    row.put("final", seen.isFinal());
    figures.add(row);
  }

  @Override
  public void accept(Output output) {
    if (output instanceof Output.State state) {
      Map<String, Object> row = current();
      put(row, "variance", state.variance());
      put(row, "intensity", state.intensity());
      row.put("jump_probability", state.jumpProbability());
      row.put("log_score", state.logScore());
      row.put("ess", state.effectiveSize());
      row.put("surprise", state.surprise());
      row.put("stale", state.stale().stream().map(Channel::label).collect(Collectors.joining(" ")));
      Caveats caveats = state.stamp().caveats();
      row.put("warming_up", caveats.warmingUp());
      row.put("unidentified", String.join(" ", caveats.unidentified()));
      state.details().forEach(row::putIfAbsent);
    } else if (output instanceof Output.Premium premium) {
      Map<String, Object> row = current();
      String days = "_" + premium.horizonDays();
      put(row, "vrp" + days, premium.premium());
      row.put("expected_variance" + days, premium.expectedVariance());
      row.put("implied_variance" + days, premium.impliedVariance());
      row.put("log_contract" + days, premium.logContract());
      row.put("vrp_diffusion" + days, premium.diffusion());
      row.put("vrp_jump" + days, premium.jump());
      row.put("percentile" + days, premium.percentile());
    } else if (output instanceof Output.RiskAversion aversion && aversion.horizonSessions() == 0) {
      put(current(), aversion.measure(), new Band(aversion.mean(), aversion.q05(), aversion.q95()));
    } else if (output instanceof Output.Density density) {
      forecasts.add(row(density));
    } else if (output instanceof Output.Alert alert) {
      alerts.add(row(alert));
    }
  }

  /** Puts a mean under the name, and its quantiles under the name with _q05 and _q95. */
  public static void put(Map<String, Object> row, String name, Band band) {
    row.put(name, band.mean());
    row.put(name + "_q05", band.q05());
    row.put(name + "_q95", band.q95());
  }

  private Map<String, Object> current() {
    return figures.get(figures.size() - 1);
  }

  private static Map<String, Object> row(Output.Density density) {
    Distribution shape = density.distribution();
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("date", density.stamp().date());
    row.put("target", density.target().label());
    row.put("horizon_sessions", density.horizonSessions());
    row.put("horizon_days", density.horizonDays() == null ? Double.NaN : density.horizonDays());
    row.put("mean", shape.mean());
    row.put("sd", shape.sd());
    row.put("skewness", shape.skewness());
    row.put("excess_kurtosis", shape.excessKurtosis());
    Distribution.LEVELS.forEach(level -> row.put("q" + digits(level), shape.quantile(level)));
    for (Output.TailRisk risk : density.tailRisks()) {
      row.put("var" + digits(risk.confidence()), risk.valueAtRisk());
      row.put("es" + digits(risk.confidence()), risk.expectedShortfall());
      row.put("var" + digits(risk.confidence()) + "_error", risk.valueAtRiskError());
      row.put("es" + digits(risk.confidence()) + "_error", risk.expectedShortfallError());
    }
    return row;
  }

  private static Map<String, Object> row(Output.Alert alert) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("date", alert.stamp().date());
    row.put("time", alert.stamp().time());
    row.put("rule", alert.rule());
    row.put("firing", alert.firing());
    row.put("value", alert.value());
    row.put("threshold", alert.threshold());
    row.put("message", alert.message());
    row.put("severity", alert.severity().label());
    row.put("arithmetic", alert.arithmetic());
    return row;
  }

  /** "10" for 0.1 and "975" for 0.975, as in the files that replay writes. */
  private static String digits(double level) {
    return String.format(Locale.ROOT, "%.3f", level).substring(2).replaceFirst("0$", "");
  }
}

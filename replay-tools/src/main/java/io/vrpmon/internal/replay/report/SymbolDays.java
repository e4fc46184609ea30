package io.vrpmon.internal.replay.report;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.explanation.Explanation;
import io.vrpmon.internal.model.monitor.outputs.ChartMark;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Risk;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.ValuedSwap;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Every day of one symbol's replay, for the report's explorer. Fields are named as in the service's
 * API, which the same scripts read.
 */
final class SymbolDays {
  private static final int DIGITS = 5;

  private final Map<String, ModelDays> models = new LinkedHashMap<>();
  private final PackedTable sessions = new PackedTable(DIGITS);
  private final PackedTable alerts = new PackedTable(DIGITS);
  private final PackedTable readings = new PackedTable(DIGITS);
  private final PackedTable valuations = new PackedTable(DIGITS);
  private final Set<ChartMark> marks = new LinkedHashSet<>();

  void observe(JournalEntry entry) {
    ChartMark.of(entry).ifPresent(marks::add);
    if (entry instanceof Observation seen && seen.isFinal()) {
      sessions
          .row()
          .put("day", (double) seen.date().toEpochDay())
          .put("log_return", seen.logReturn())
          .put("realized_variance", seen.realized().variance())
          .put("bipower", seen.realized().bipower())
          .put("sessions_per_year", Units.SESSIONS_PER_YEAR * seen.agenda().yearScale())
          .putValue("stale", seen.stale().stream().map(Channel::label).toList())
          .putValue(
              "implied",
              seen.implied().stream()
                  .map(quote -> List.of((float) quote.days(), (float) quote.variance()))
                  .toList())
          .putValue(
              "cumulants",
              seen.cumulants().stream()
                  .limit(1)
                  .map(
                      one -> List.of((float) one.days(), (float) one.second(), (float) one.third()))
                  .toList());
    }
  }

  void accept(Output output) {
    Stamp stamp = output.stamp();
    if (output instanceof Output.Alert alert) {
      add(alerts, alert)
          .putValue("is_final", stamp.isFinal())
          .putValue("firing", alert.firing())
          .putValue("severity", alert.severity().label());
    } else if (output instanceof Output.Ongoing ongoing) {
      if (stamp.isFinal()) {
        add(readings, ongoing.now());
      }
    } else if (output instanceof Output.Valuation valuation) {
      if (stamp.isFinal()) {
        valuations
            .row(stamp)
            .putValue("model", stamp.model())
            .putValue("book", amounts(valuation.book()))
            .putValue("positions", valuation.positions().stream().map(SymbolDays::tree).toList());
      }
    } else {
      models.computeIfAbsent(stamp.model(), first -> new ModelDays()).accept(output);
    }
    if (output instanceof Output.State state) {
      marks.addAll(ChartMark.events(stamp.date(), state.details()));
    }
  }

  void accept(Explanation explanation) {
    models
        .computeIfAbsent(explanation.stamp().model(), first -> new ModelDays())
        .accept(explanation);
  }

  boolean isEmpty() {
    return models.isEmpty();
  }

  Map<String, Object> tree(String symbol, ZoneId zone) {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("symbol", symbol);
    tree.put("zone", zone.getId().equals("Z") ? "UTC" : zone.getId());
    tree.put(
        "models",
        models.entrySet().stream().map(model -> model.getValue().tree(model.getKey())).toList());
    tree.put("sessions", sessions.tree());
    tree.put("alerts", alerts.tree());
    tree.put("readings", readings.tree());
    tree.put("valuations", valuations.tree());
    tree.put("marks", marks.stream().map(ChartMark::fields).toList());
    return tree;
  }

  private static PackedTable add(PackedTable table, Output.Alert alert) {
    return table
        .row(alert.stamp())
        .putValue("model", alert.stamp().model())
        .putValue("rule", alert.rule())
        .putValue("message", alert.message());
  }

  private static Map<String, Object> tree(ValuedSwap swap) {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("id", swap.terms().id());
    tree.put(
        swap.problem().isEmpty() ? "status" : "problem",
        swap.problem().isEmpty() ? swap.status().label() : swap.problem());
    tree.put("vega", swap.terms().vega());
    tree.put("strike", swap.terms().strike());
    tree.put("expiry", swap.terms().expiry().toString());
    tree.put("risk", amounts(swap.risk()));
    return tree;
  }

  /** In whole units of the currency, and without those that are not known. */
  private static Map<String, Long> amounts(Risk risk) {
    Map<String, Long> amounts = new LinkedHashMap<>();
    risk.figures()
        .forEach(
            (name, value) -> {
              if (Double.isFinite(value) && !name.endsWith("_error")) {
                amounts.put(name, Math.round(value));
              }
            });
    return amounts;
  }
}

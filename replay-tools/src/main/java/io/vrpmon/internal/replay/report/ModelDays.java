package io.vrpmon.internal.replay.report;

import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.monitor.explanation.Explanation;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Distribution;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.Target;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** One model's figures on every day of a replay, for the report's explorer. */
final class ModelDays {
  /** These keep a volatility's second decimal. */
  private static final int DIGITS = 5;

  /** These are for figures that have simulation error in their third digit. */
  private static final int ROUGH_DIGITS = 4;

  /** The quantiles of a variance are shown as volatilities with one decimal. */
  private static final int VARIANCE_DIGITS = 3;

  /** The figures whose changes the explorer shares out. */
  private static final List<String> EXPLAINED =
      List.of("premium", "implied_volatility", "expected_volatility", "intensity");

  // Nowcasts get the room that the closes leave, so that a report stays under about 5 MB.
  private static final int MAX_NOWCASTS = 150_000;
  private static final int MIN_NOWCASTS = 25_000;
  private static final int NOWCASTS_A_CLOSE = 20;

  private static final double CONFIDENCE = 0.99;

  private final PackedTable states = new PackedTable(DIGITS);
  private final Map<Integer, PackedTable> premia = new TreeMap<>();
  private final Map<String, PackedTable> densities = new TreeMap<>();
  private final Map<String, PackedTable> aversion = new LinkedHashMap<>();
  private final Map<String, Output.Density> lastDensities = new TreeMap<>();
  private final PackedTable statePath = new PackedTable(ROUGH_DIGITS);
  private final PackedTable premiumPath = new PackedTable(ROUGH_DIGITS);

  private final PackedTable explanations = new PackedTable(DIGITS);

  /** The latest nowcast, until its session closes. */
  private final List<Output> open = new ArrayList<>();

  private int headlineDays = Integer.MAX_VALUE;
  private int closes;
  private int nowcastsToday;

  /** One nowcast in so many is kept. */
  private int stride = 1;

  void accept(Output output) {
    if (output instanceof Output.Density density) {
      add(density);
    } else if (output instanceof Output.RiskAversion measure) {
      add(measure);
    } else if (output instanceof Output.State || output instanceof Output.Premium) {
      if (output.stamp().isFinal()) {
        open.clear();
        addClose(output);
      } else {
        addNowcast(output);
      }
    }
  }

  /** Keeps the shares in thousandths. The figures before and after are in the other tables. */
  void accept(Explanation explanation) {
    explanations.row().put("day", (double) explanation.stamp().date().toEpochDay());
    explanation
        .moves()
        .forEach(
            (figure, move) -> {
              if (EXPLAINED.contains(figure)) {
                move.byInput()
                    .forEach(
                        (cause, share) ->
                            explanations.put(figure + "/" + cause, Math.rint(1000 * share)));
              }
            });
  }

  /** A session that the replay leaves open is shown by its last nowcast. */
  Map<String, Object> tree(String name) {
    open.forEach(this::addClose);
    open.clear();
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("name", name);
    tree.put("horizon_days", headlineDays);
    tree.put("stride", stride);
    tree.put("states", states.tree());
    tree.put("premia", trees(premia));
    tree.put("densities", trees(densities));
    tree.put("risk_aversion", trees(aversion));
    tree.put("state_path", statePath.tree());
    tree.put("premium_path", premiumPath.tree());
    tree.put("explanations", explanations.tree());
    tree.put("grids", lastDensities.values().stream().map(ModelDays::grid).toList());
    return tree;
  }

  private void addClose(Output output) {
    if (output instanceof Output.State state) {
      bands(caveats(states, state.stamp()), state)
          .put("jump_probability", state.jumpProbability())
          .put("log_score", Math.rint(10 * state.logScore()) / 10)
          .put("ess", Math.rint(state.effectiveSize()))
          .putValue("surprise", state.surprise())
          .putValue("stale", state.stale().stream().map(Channel::label).toList())
          .putValue("parameter_version", state.stamp().parameterVersion())
          .putValue("parameters_through", Objects.toString(state.parametersThrough(), null));
    } else if (output instanceof Output.Premium premium) {
      PackedTable table =
          premia.computeIfAbsent(premium.horizonDays(), days -> new PackedTable(DIGITS));
      legs(caveats(table, premium.stamp()), premium)
          .put("horizon_days", premium.horizonDays())
          .put("vrp_jump", premium.jump())
          .put("vrp_diffusion", premium.diffusion());
      closes += isHeadline(premium) ? 1 : 0;
    }
  }

  private void addNowcast(Output output) {
    Stamp stamp = output.stamp();
    if (open.isEmpty() || !open.get(0).stamp().time().equals(stamp.time())) {
      boolean sameDay = !open.isEmpty() && open.get(0).stamp().date().equals(stamp.date());
      nowcastsToday = sameDay ? nowcastsToday + 1 : 0;
      open.clear();
      thin();
    }
    open.add(output);
    if (nowcastsToday % stride != 0) {
      return;
    }
    if (output instanceof Output.State state) {
      bands(statePath.row(stamp).put("ordinal", nowcastsToday), state);
    } else if (output instanceof Output.Premium premium && isHeadline(premium)) {
      legs(premiumPath.row(stamp).put("ordinal", nowcastsToday), premium)
          .put("horizon_days", premium.horizonDays());
    }
  }

  /** Each day keeps its first nowcast, so no stride brings the count under that of the days. */
  private void thin() {
    int room = Math.max(MIN_NOWCASTS + closes, MAX_NOWCASTS - NOWCASTS_A_CLOSE * closes);
    if (Math.max(statePath.size(), premiumPath.size()) > room) {
      stride *= 2;
      statePath.retain("ordinal", ordinal -> ordinal % stride == 0);
      premiumPath.retain("ordinal", ordinal -> ordinal % stride == 0);
    }
  }

  /** Whether its horizon is the nearest to a month of those met so far. */
  private boolean isHeadline(Output.Premium premium) {
    int days = premium.horizonDays();
    if (Math.abs(days - Forecast.PREMIUM_DAYS) < Math.abs(headlineDays - Forecast.PREMIUM_DAYS)) {
      headlineDays = days;
      premiumPath.retain("horizon_days", other -> other == days);
    }
    return days == headlineDays;
  }

  private void add(Output.Density density) {
    String key = density.target().label() + "/" + density.horizonSessions();
    lastDensities.put(key, density);
    PackedTable table =
        densities
            .computeIfAbsent(
                key,
                first ->
                    new PackedTable(
                        density.target() == Target.RETURN ? ROUGH_DIGITS : VARIANCE_DIGITS))
            .row()
            .put("day", (double) density.stamp().date().toEpochDay())
            .putValue("target", density.target().label())
            .put("horizon_sessions", density.horizonSessions());
    Distribution.LEVELS.forEach(
        level -> table.put("q" + level, density.distribution().quantile(level)));
    for (Output.TailRisk risk : density.tailRisks()) {
      if (risk.confidence() == CONFIDENCE) {
        table.put("var99", risk.valueAtRisk()).put("es99", risk.expectedShortfall());
      }
    }
  }

  private void add(Output.RiskAversion measure) {
    aversion
        .computeIfAbsent(
            measure.measure() + "/" + measure.horizonSessions(),
            first -> new PackedTable(ROUGH_DIGITS))
        .row()
        .put("day", (double) measure.stamp().date().toEpochDay())
        .putValue("measure", measure.measure())
        .put("horizon_sessions", measure.horizonSessions())
        .put("mean", measure.mean())
        .put("q05", measure.q05())
        .put("q95", measure.q95());
  }

  private static PackedTable caveats(PackedTable table, Stamp stamp) {
    return table
        .row(stamp)
        .putValue("is_final", stamp.isFinal())
        .putValue("warming_up", stamp.caveats().warmingUp())
        .putValue("unidentified", stamp.caveats().unidentified());
  }

  private static PackedTable bands(PackedTable table, Output.State state) {
    return band(band(table, "variance", state.variance()), "intensity", state.intensity());
  }

  /** The expected leg is left out, since it is the implied leg plus the premium. */
  private static PackedTable legs(PackedTable table, Output.Premium premium) {
    return band(table, "vrp", premium.premium())
        .put("implied_variance", premium.impliedVariance())
        .put("percentile", Math.rint(100 * premium.percentile()) / 100);
  }

  private static PackedTable band(PackedTable table, String name, Band band) {
    return table
        .put(name, band.mean())
        .put(name + "_q05", band.q05())
        .put(name + "_q95", band.q95());
  }

  /** Only the last forecasts keep their grids, which are ten times the size of the quantiles. */
  private static Map<String, Object> grid(Output.Density density) {
    Map<String, Object> grid = new LinkedHashMap<>();
    grid.put("date", density.stamp().date().toString());
    grid.put("target", density.target().label());
    grid.put("horizon_sessions", density.horizonSessions());
    grid.put("values", density.distribution().grid());
    grid.put("density", density.distribution().density());
    return grid;
  }

  private static List<Map<String, Object>> trees(Map<?, PackedTable> tables) {
    return tables.values().stream().map(PackedTable::tree).toList();
  }
}

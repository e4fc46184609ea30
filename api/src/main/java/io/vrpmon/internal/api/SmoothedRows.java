package io.vrpmon.internal.api;

import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.filters.Smoothers;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A smoother's findings, as a row of named cells for each session. */
public final class SmoothedRows {
  private SmoothedRows() {}

  public static List<Map<String, Object>> of(ModelChoice choice, MarketHistory history) {
    ModelRun run = choice.run();
    Model model = run.model();
    List<Map<String, Object>> rows = new ArrayList<>();
    Smoothers.of(run.definition(), run.values())
        .smooth(
            history.requiredBy(run.definition()),
            run.filter(),
            choice.seed(),
            session -> {
              double[][] points = session.states().resample(session.states().size(), 0.5);
              Map<String, Object> row = new LinkedHashMap<>();
              row.put("date", session.date());
              OutputRows.put(row, "variance", band(Draws.of(points, model::variance)));
              OutputRows.put(row, "intensity", band(Draws.of(points, model::intensity)));
              row.put("jump_probability", session.jumpProbability());
              row.put("return_jump", session.returnJump());
              rows.add(row);
            });
    return rows;
  }

  private static Band band(Draws draws) {
    return new Band(draws.mean(), draws.quantile(0.05), draws.quantile(0.95));
  }
}

package io.vrpmon.internal.api;

import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.filters.Smoothers;
import io.vrpmon.internal.model.market.agenda.Agenda;
import io.vrpmon.internal.model.monitor.conversion.MarketFigures;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.outputs.SmoothedFigures;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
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
    Map<LocalDate, Agenda> agendas = new HashMap<>();
    history.sessions().forEach(session -> agendas.put(session.date(), session.agenda()));
    Smoothers.of(run.definition(), run.values())
        .smooth(
            history.ordinary().requiredBy(run.definition()),
            run.filter(),
            choice.seed(),
            session -> {
              SmoothedFigures figures =
                  MarketFigures.annualised(
                      Draws.summary(session, model),
                      agendas.getOrDefault(session.date(), Agenda.NONE));
              Map<String, Object> row = new LinkedHashMap<>();
              row.put("date", session.date());
              OutputRows.put(row, "variance", figures.variance());
              OutputRows.put(row, "intensity", figures.intensity());
              row.put("jump_probability", session.jumpProbability());
              row.put("return_jump", session.returnJump());
              rows.add(row);
            });
    return rows;
  }
}

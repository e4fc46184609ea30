package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A model with the variance terms that the monitor reads, each worked out once. */
public final class PricedModel {
  private final Model model;
  private final List<StateFunction> riskAversion;
  private final Map<Double, VarianceTerm> terms = new ConcurrentHashMap<>();
  private final VarianceTerm month;

  public PricedModel(Model model) {
    this.model = model;
    riskAversion = model.riskAversion();
    month = overDays(MonthTenor.DAYS);
  }

  public Model model() {
    return model;
  }

  public VarianceTerm month() {
    return month;
  }

  public VarianceTerm overDays(int days) {
    return terms.computeIfAbsent(days / Units.DAYS_PER_YEAR, model::term);
  }

  public VarianceTerm overSessions(int sessions) {
    return terms.computeIfAbsent(sessions * Units.SESSION, model::term);
  }

  List<StateFunction> riskAversion() {
    return riskAversion;
  }
}

package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.InputTiming;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.alerts.ModelAlerts;
import io.vrpmon.internal.model.monitor.alerts.Surprise;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.forecasts.RealizedScale;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One model under one parameter set, with its filter: turns observations into figures, and keeps no
 * other history.
 */
final class FilteredModel {
  /** Equally weighted states behind a band. */
  private static final int BAND_DRAWS = 1024;

  private final ModelRun run;
  private final Filter filter;
  private final List<Integer> horizonDays;
  private final Pricing usual;
  private final long key;
  private final Surprise surprise = new Surprise();

  /** The filter as of the last closed session. Nowcasts and failed steps return to it. */
  private byte[] closed;

  /** What is worked out once for a model. */
  record Pricing(Model model, PremiumCurve curve, VarianceTerm month, List<VarianceTerm> ahead) {
    double expectedVariance(StateCloud cloud, int sessions) {
      return PremiumCurve.meanRates(ahead.get(Forecast.HORIZONS.indexOf(sessions)), cloud)
          .expectedVariance();
    }
  }

  /** One step's findings, before anything is published. */
  record Step(
      Filter.Step filtered,
      StateCloud cloud,
      Pricing pricing,
      ModelAlerts.Figures figures,
      Map<String, Double> filterDetails) {}

  /** All that a step publishes except densities' scores and alerts. */
  record Readout(
      Output.State state,
      List<PremiumCurve.Point> premia,
      List<Forecast> forecasts,
      List<Output.RiskAversion> riskAversion) {
    Readout withForecasts(List<Forecast> corrected) {
      return new Readout(state, premia, corrected, riskAversion);
    }
  }

  FilteredModel(ModelRun run, List<Integer> horizonDays, long key) {
    this.run = run;
    this.key = key;
    Model model = run.model();
    filter = model.filter(run.filter());
    Parameters values = run.values();
    this.horizonDays = horizonDays;
    usual =
        pricing(
            model,
            run.parameters().draws().stream()
                .map(draw -> run.definition().build(values.with(draw)))
                .toList());
    closed = filterBytes();
  }

  private Pricing pricing(Model priced, List<Model> drawn) {
    return new Pricing(
        priced,
        new PremiumCurve(priced, drawn, horizonDays),
        priced.term(Forecast.PREMIUM_DAYS / Units.DAYS_PER_YEAR),
        Forecast.HORIZONS.stream().map(sessions -> priced.term(sessions * Units.SESSION)).toList());
  }

  ModelRun run() {
    return run;
  }

  /**
   * A nowcast and its session's final step share their random numbers, so that they differ by the
   * data alone.
   */
  Step assimilate(Observation seen, double realizedRatio) {
    boolean keep = false;
    try {
      Filter.Step filtered = filter.assimilate(seen, stepKey(seen.date()));
      if (!filtered.isFinite()) {
        throw new ArithmeticException("the data are impossible under the model");
      }
      StateCloud cloud = filter.posterior();
      Model model = filter.model(usual.model);
      Pricing pricing = model.equals(usual.model) ? usual : pricing(model, List.of());
      VarianceTerm.Rates rates = PremiumCurve.meanRates(pricing.month, cloud);
      ModelAlerts.Figures figures =
          new ModelAlerts.Figures(
              cloud.mean(model::intensity),
              filtered.jumpProbability(),
              rates.premium(),
              rates.swapRate(),
              surprise.of(seen, filtered.logScore(), realizedRatio, rates));
      Step step = new Step(filtered, cloud, pricing, figures, filter.details());
      if (seen.isFinal()) {
        surprise.remember(seen, filtered.logScore(), pricing.expectedVariance(cloud, 1), rates);
        closed = filterBytes();
        keep = true;
      }
      return step;
    } finally {
      if (!keep) {
        filter.restore(new StateReader(closed));
      }
    }
  }

  String layout() {
    return filter.layout() + " of " + usual.model.stateNames();
  }

  Readout read(
      Stamp stamp,
      Step step,
      Set<Channel> stale,
      InputTiming timing,
      RealizedScale scale,
      int forecastPaths) {
    Model model = step.pricing.model;
    StateCloud cloud = step.cloud;
    double[][] states = cloud.resample(BAND_DRAWS, 0.5);
    Map<String, Double> details = PremiumCurve.means(model.details(), cloud);
    details.putAll(step.filterDetails);
    Output.State state =
        new Output.State(
            stamp,
            Draws.of(states, model::variance).band(cloud.mean(model::variance)),
            Draws.of(states, model::intensity).band(step.figures.intensity()),
            step.filtered.jumpProbability(),
            step.filtered.logScore(),
            step.filtered.effectiveSize(),
            step.figures.surprise().isLarge(),
            stale,
            run.parameters().dataThrough(),
            details,
            timing);
    List<Forecast> forecasts =
        stamp.isFinal() && forecastPaths > 0
            ? Forecast.simulate(
                model,
                step.pricing.month,
                cloud,
                sessions -> step.pricing.expectedVariance(cloud, sessions),
                scale,
                forecastPaths,
                RandomStream.derive(stepKey(stamp.date()), "forecast"))
            : List.of();
    return new Readout(
        state,
        step.pricing.curve.at(stamp, cloud, states),
        forecasts,
        stamp.isFinal() ? riskAversion(model, stamp, states, forecasts) : List.of());
  }

  private List<Output.RiskAversion> riskAversion(
      Model model, Stamp stamp, double[][] states, List<Forecast> forecasts) {
    List<Output.RiskAversion> outputs = new ArrayList<>();
    List<StateFunction> measures = model.riskAversion();
    for (int i = 0; i < measures.size(); i++) {
      String name = measures.get(i).name();
      outputs.add(summary(stamp, name, 0, Draws.of(states, measures.get(i).value())));
      for (Forecast forecast : forecasts) {
        outputs.add(
            summary(stamp, name, forecast.horizonSessions(), forecast.riskAversion().get(i)));
      }
    }
    return outputs;
  }

  private static Output.RiskAversion summary(
      Stamp stamp, String measure, int horizon, Draws draws) {
    return new Output.RiskAversion(
        stamp,
        measure,
        horizon,
        draws.mean(),
        draws.quantile(0.05),
        draws.quantile(0.5),
        draws.quantile(0.95));
  }

  private long stepKey(LocalDate date) {
    return RandomStream.derive(key, date.toEpochDay());
  }

  private byte[] filterBytes() {
    StateWriter out = new StateWriter();
    filter.save(out);
    return out.toBytes();
  }

  void save(StateWriter out) {
    out.writeBytes(closed);
    surprise.save(out);
  }

  void restore(StateReader in) {
    closed = in.readBytes();
    filter.restore(new StateReader(closed));
    surprise.restore(in);
  }
}

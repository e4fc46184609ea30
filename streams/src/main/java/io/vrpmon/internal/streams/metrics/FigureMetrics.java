package io.vrpmon.internal.streams.metrics;

import static io.vrpmon.internal.streams.metrics.MetricFamilies.add;
import static io.vrpmon.internal.streams.metrics.MetricFamilies.flag;

import io.prometheus.client.Collector.MetricFamilySamples;
import io.prometheus.client.GaugeMetricFamily;
import io.vrpmon.internal.streams.view.Freshness;
import io.vrpmon.internal.streams.view.ModelView;
import io.vrpmon.internal.streams.view.SymbolView;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.TailRisk;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One scrape of the published figures. The view's limits bound the label sets. */
final class FigureMetrics {
  private final MetricFamilies families = new MetricFamilies();

  private final GaugeMetricFamily variance =
      series("variance", "Filtered spot variance, annualised.");
  private final GaugeMetricFamily varianceBound =
      series("variance_bound", "Ends of the spot variance's 90% band.", "bound");
  private final GaugeMetricFamily intensity =
      series("jump_intensity", "Filtered jump intensity, in jumps a year.");
  private final GaugeMetricFamily intensityBound =
      series("jump_intensity_bound", "Ends of the intensity's 90% band.", "bound");
  private final GaugeMetricFamily jump =
      series("jump_probability", "Probability that the session held a jump.");
  private final GaugeMetricFamily logScore =
      series("log_score", "Log predictive density of the session's data.");
  private final GaugeMetricFamily sampleSize =
      series("effective_sample_size", "Effective number of particles.");
  private final GaugeMetricFamily premium =
      series("premium", "Expected less implied variance, annualised.", "horizon");
  private final GaugeMetricFamily premiumBound =
      series("premium_bound", "Ends of the premium's 90% band.", "horizon", "bound");
  private final GaugeMetricFamily jumpPremium =
      series("jump_premium", "The part of the premium paid for jumps.", "horizon");
  private final GaugeMetricFamily expected =
      series("expected_variance", "Expected variance under P, annualised.", "horizon");
  private final GaugeMetricFamily implied =
      series("implied_variance", "The variance swap rate, annualised.", "horizon");
  private final GaugeMetricFamily aversion =
      series("risk_aversion", "Risk aversion now, in the measure's unit.", "measure");
  private final GaugeMetricFamily valueAtRisk =
      series("value_at_risk", "Value at risk of the next session's log return.", "confidence");
  private final GaugeMetricFamily shortfall =
      series(
          "expected_shortfall",
          "Expected shortfall of the next session's log return.",
          "confidence");
  private final GaugeMetricFamily eventTime =
      series("state_timestamp_seconds", "Event time of the latest state.");
  private final GaugeMetricFamily stale =
      series("output_stale", "1 if the model's next figures are overdue.");
  private final GaugeMetricFamily warmingUp =
      series("warming_up", "1 while the figures may still depend on where the history starts.");
  private final GaugeMetricFamily version =
      series("parameters_info", "The parameter set in use.", "version");
  private final GaugeMetricFamily parameterAge =
      series("parameters_age_seconds", "From the last session fitted to the latest filtered.");
  private final GaugeMetricFamily firing =
      series("alert_firing", "1 while the rule fires; 0 once resolved.", "rule");
  private final GaugeMetricFamily staleInput =
      families.gauge("vrpmon_input_stale", "1 if an expected input is missing.", "symbol", "input");

  private FigureMetrics() {}

  static List<MetricFamilySamples> of(List<SymbolView> symbols, Instant now) {
    var scrape = new FigureMetrics();
    symbols.forEach(symbol -> scrape.symbol(symbol, now));
    return scrape.families.all();
  }

  private GaugeMetricFamily series(String name, String help, String... labels) {
    String[] all =
        Stream.concat(Stream.of("symbol", "model"), Stream.of(labels)).toArray(String[]::new);
    return families.gauge("vrpmon_" + name, help, all);
  }

  private void symbol(SymbolView view, Instant now) {
    String symbol = view.symbol();
    view.inputs().forEach(input -> add(staleInput, flag(input.stale()), symbol, input.name()));
    view.lastAlerts()
        .forEach(
            alert ->
                add(firing, flag(alert.getFiring()), symbol, alert.getModel(), alert.getRule()));
    for (ModelView model : view.models()) {
      add(stale, flag(view.freshness(model, now) == Freshness.STALE), symbol, model.model());
      model.state().ifPresent(this::state);
      model.premia().forEach(this::premium);
      model.riskAversion().stream()
          .filter(measure -> measure.getHorizonSessions() == 0)
          .forEach(
              measure ->
                  add(aversion, measure.getMean(), symbol, model.model(), measure.getMeasure()));
      for (TailRisk risk : model.nextSessionRisks()) {
        String confidence = Double.toString(risk.getConfidence());
        add(valueAtRisk, risk.getValueAtRisk(), symbol, model.model(), confidence);
        add(shortfall, risk.getExpectedShortfall(), symbol, model.model(), confidence);
      }
    }
  }

  private void state(State state) {
    String symbol = state.getSymbol();
    String model = state.getModel();
    add(variance, state.getVariance(), symbol, model);
    add(varianceBound, state.getVarianceQ05(), symbol, model, "q05");
    add(varianceBound, state.getVarianceQ95(), symbol, model, "q95");
    add(intensity, state.getIntensity(), symbol, model);
    add(intensityBound, state.getIntensityQ05(), symbol, model, "q05");
    add(intensityBound, state.getIntensityQ95(), symbol, model, "q95");
    add(jump, state.getJumpProbability(), symbol, model);
    add(logScore, state.getLogScore(), symbol, model);
    add(sampleSize, state.getEss(), symbol, model);
    add(eventTime, state.getTime().getEpochSecond(), symbol, model);
    add(warmingUp, flag(state.getWarmingUp()), symbol, model);
    add(version, 1, symbol, model, state.getParameterVersion());
    if (state.getParametersThrough() != null) {
      long days = ChronoUnit.DAYS.between(state.getParametersThrough(), state.getDate());
      add(parameterAge, TimeUnit.DAYS.toSeconds(days), symbol, model);
    }
  }

  private void premium(Premium figures) {
    String symbol = figures.getSymbol();
    String model = figures.getModel();
    String horizon = figures.getHorizonDays() + "d";
    add(premium, figures.getVrp(), symbol, model, horizon);
    add(premiumBound, figures.getVrpQ05(), symbol, model, horizon, "q05");
    add(premiumBound, figures.getVrpQ95(), symbol, model, horizon, "q95");
    add(jumpPremium, figures.getVrpJump(), symbol, model, horizon);
    add(expected, figures.getExpectedVariance(), symbol, model, horizon);
    add(implied, figures.getImpliedVariance(), symbol, model, horizon);
  }
}

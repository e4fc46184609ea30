package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.SmoothedSession;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.agenda.Agenda;
import io.vrpmon.internal.model.market.clock.MarketTime;
import io.vrpmon.internal.model.market.clock.VarianceClock;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.InputTiming;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.alerts.RecentLevels;
import io.vrpmon.internal.model.monitor.alerts.Surprise;
import io.vrpmon.internal.model.monitor.conversion.MarketFigures;
import io.vrpmon.internal.model.monitor.conversion.MarketForecasts;
import io.vrpmon.internal.model.monitor.forecasts.Draws;
import io.vrpmon.internal.model.monitor.forecasts.FilteredDraw;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.model.monitor.forecasts.Futures;
import io.vrpmon.internal.model.monitor.forecasts.Outlook;
import io.vrpmon.internal.model.monitor.forecasts.PricedModel;
import io.vrpmon.internal.model.monitor.forecasts.RealizedScale;
import io.vrpmon.internal.model.monitor.forecasts.RiskAversions;
import io.vrpmon.internal.model.monitor.forecasts.SharedModels;
import io.vrpmon.internal.model.monitor.outputs.Band;
import io.vrpmon.internal.model.monitor.outputs.Caveats;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.SmoothedFigures;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.positions.FilteredMarket;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One model under one parameter set, with its filters: turns observations into figures, and keeps
 * no other history. Means come from the filter under the point estimates. Bands and densities come
 * from the filters under the posterior draws, if there are any.
 */
final class FilteredModel {
  /** Of a filter that learns parameters, this many draws are priced. */
  private static final int MAX_JOINT_DRAWS = 64;

  private final ModelRun run;
  private final List<Integer> horizonDays;
  private final long key;
  private final PricedModel usual;
  private final RewindableFilter main;
  private final DrawFilters drawFilters;
  private final RiskAversions riskAversions;
  private final Surprise surprise = new Surprise();
  private final Experience experience = new Experience();

  /** What the main filter found in one step. */
  private record Findings(
      Filter.Step filtered,
      FilteredDraw point,
      VarianceTerm.Rates month,
      RecentLevels.Step figures,
      Map<String, Double> details,
      List<SmoothedSession> smoothed,
      List<Filter.JointDraw> jointDraws,
      Caveats caveats,
      MarketTime time) {}

  /** One step's findings, before anything is published. */
  static final class Step {
    private final Findings found;
    private final List<FilteredDraw> underDraws;

    private Step(Findings found, List<FilteredDraw> underDraws) {
      this.found = found;
      this.underDraws = underDraws;
    }

    RecentLevels.Step figures() {
      return found.figures;
    }
  }

  /** All that a step publishes except densities' scores and alerts. */
  record Readout(
      Output.State state,
      List<PremiumCurve.Point> premia,
      List<Forecast> forecasts,
      List<Output.RiskAversion> riskAversion) {}

  FilteredModel(ModelRun run, List<Integer> horizonDays, long key) {
    this.run = run;
    this.horizonDays = horizonDays;
    this.key = key;
    SharedModels models = SharedModels.of(run.definition(), run.parameters());
    usual = models.point();
    main = new RewindableFilter(usual.model().filter(run.filter()));
    boolean learns =
        run.filter() instanceof FilterSettings.FixedLag window && window.learnParameters();
    if (learns) {
      List<Parameters> draws = run.parameters().draws().stream().map(run.values()::with).toList();
      main.filter().learnFrom(draws, run.parameters().dataThrough());
    }
    drawFilters = new DrawFilters(learns ? List.of() : models.drawn(), run.filter());
    riskAversions = models.riskAversions();
  }

  ModelRun run() {
    return run;
  }

  String layout() {
    return main.filter().layout() + " of " + usual.model().stateNames();
  }

  /**
   * A nowcast and its session's final step share their random numbers, so that they differ by the
   * data alone.
   *
   * @param whole false if only the means of the step will be read
   */
  Step assimilate(VarianceClock.Split split, double realizedRatio, boolean whole) {
    Observation seen = split.ordinary();
    long stepKey = stepKey(seen.date());
    Findings found =
        main.step(seen, stepKey, filtered -> findings(split, filtered, realizedRatio, whole));
    return new Step(
        found, drawFilters.assimilate(seen, RandomStream.derive(stepKey, "draws"), whole));
  }

  private Findings findings(
      VarianceClock.Split split, Filter.Step filtered, double realizedRatio, boolean whole) {
    Observation seen = split.ordinary();
    double year = split.time().agenda().yearScale();
    Filter filter = main.filter();
    Model model = filter.model(usual.model());
    PricedModel priced = model.equals(usual.model()) ? usual : new PricedModel(model);
    FilteredDraw point = new FilteredDraw(priced, filter.posterior());
    VarianceTerm.Rates rates = point.meanRates(priced.month());
    Findings found =
        new Findings(
            filtered,
            point,
            rates,
            new RecentLevels.Step(
                year * point.cloud().mean(model::intensity),
                year * rates.premium(),
                year * rates.swapRate(),
                surprise.of(seen, filtered.logScore(), realizedRatio, rates)),
            whole ? filter.details() : Map.of(),
            whole ? filter.smoothed() : List.of(),
            whole ? filter.jointDraws() : List.of(),
            experience.caveats(model, model.reading(seen, run.filter())),
            split.time());
    if (seen.isFinal()) {
      double nextVariance = point.meanRates(priced.overSessions(1)).expectedVariance();
      surprise.remember(seen, filtered.logScore(), nextVariance, rates);
      experience.add(model.reading(seen, run.filter()));
    }
    return found;
  }

  /** The means of the state and of the premia, which cost little beside their bands. */
  Readout readMeans(Stamp unmarked, Step step, Set<Channel> stale, InputTiming timing) {
    Findings found = step.found;
    Stamp stamp = unmarked.with(found.caveats);
    Band variance = Band.of(found.point.cloud().mean(found.point.priced().model()::variance));
    Output.State state =
        state(
            stamp,
            found,
            variance,
            Band.of(found.point.cloud().mean(found.point.priced().model()::intensity)),
            stale,
            timing,
            Map.of(),
            List.of());
    return new Readout(state, meanPremia(unmarked, step), List.of(), List.of());
  }

  List<PremiumCurve.Point> meanPremia(Stamp unmarked, Step step) {
    Findings found = step.found;
    List<PremiumCurve.Point> premia = new ArrayList<>();
    for (int days : horizonDays) {
      VarianceTerm.Rates mean =
          days == Forecast.PREMIUM_DAYS
              ? found.month
              : found.point.meanRates(found.point.priced().overDays(days));
      premia.add(
          PremiumCurve.meanOnly(
              unmarked.with(found.caveats),
              days,
              MarketFigures.rates(found.point, days, mean, found.time),
              found.time));
    }
    return premia;
  }

  /**
   * The states that positions are valued from.
   *
   * @param nowcast is filtered again, which leaves no trace; null for the last close
   */
  FilteredMarket market(
      LocalDate date, VarianceClock.@Nullable Split nowcast, double realizedRatio) {
    Step step = nowcast == null ? null : assimilate(nowcast, realizedRatio, true);
    FilteredDraw point =
        step == null ? new FilteredDraw(usual, main.filter().posterior()) : step.found.point;
    List<FilteredDraw> draws = step == null ? drawFilters.closed() : step.underDraws;
    return new FilteredMarket(
        point,
        draws.isEmpty() ? List.of(point) : draws,
        RandomStream.derive(stepKey(date), "positions"));
  }

  private Output.State state(
      Stamp stamp,
      Findings found,
      Band variance,
      Band intensity,
      Set<Channel> stale,
      InputTiming timing,
      Map<String, Double> details,
      List<SmoothedFigures> smoothed) {
    Agenda agenda = found.time.agenda();
    Map<String, Double> withEvents = new LinkedHashMap<>(details);
    withEvents.putAll(found.time.details());
    return new Output.State(
        stamp,
        MarketFigures.annualised(variance, agenda),
        MarketFigures.annualised(intensity, agenda),
        found.filtered.jumpProbability(),
        found.filtered.logScore(),
        found.filtered.effectiveSize(),
        found.figures.surprise().isLarge(),
        stale,
        run.dataThrough(),
        withEvents,
        timing,
        smoothed.stream().map(past -> MarketFigures.annualised(past, agenda)).toList());
  }

  Readout read(
      Stamp unmarked,
      Step step,
      Set<Channel> stale,
      InputTiming timing,
      RealizedScale scale,
      int forecastPaths) {
    Findings found = step.found;
    Stamp stamp = unmarked.with(found.caveats);
    Model model = found.point.priced().model();
    List<FilteredDraw> draws = step.underDraws.isEmpty() ? List.of(found.point) : step.underDraws;
    Futures now = Futures.now(draws);
    Map<String, Double> details = found.point.means(model.details());
    details.putAll(found.details);
    Output.State state =
        state(
            stamp,
            found,
            now.of(priced -> priced.model()::variance)
                .band(found.point.cloud().mean(model::variance)),
            now.of(priced -> priced.model()::intensity)
                .band(found.point.cloud().mean(model::intensity)),
            stale,
            timing,
            details,
            found.smoothed.stream().map(session -> Draws.summary(session, model)).toList());
    RiskAversions aversions = riskAversions;
    if (!found.jointDraws.isEmpty()) {
      // The states above are already those of all the learned parameters; prices need each pair.
      draws = paired(found.jointDraws);
      now = Futures.now(draws);
      aversions =
          RiskAversions.fromDraws(
              model, draws.stream().map(draw -> draw.priced().model()).toList());
    }
    List<PremiumCurve.Point> premia =
        PremiumCurve.at(stamp, horizonDays, found.point, now, found.time);
    if (!stamp.isFinal()) {
      return new Readout(state, premia, List.of(), List.of());
    }
    long forecastKey = RandomStream.derive(stepKey(stamp.date()), "forecast");
    var market = new MarketForecasts(found.time, horizonDays, scale.hasSeenAny(), forecastKey);
    Outlook outlook =
        forecastPaths > 0
            ? Outlook.simulate(draws, market.modelDays(), scale, forecastPaths, forecastKey)
            : Outlook.NONE;
    List<Futures> horizons = Stream.concat(Stream.of(now), outlook.futures().stream()).toList();
    return new Readout(
        state, premia, market.of(outlook.forecasts()), aversions.at(stamp, horizons));
  }

  private static List<FilteredDraw> paired(List<Filter.JointDraw> draws) {
    return DrawFilters.evenly(draws, MAX_JOINT_DRAWS).stream()
        .map(
            draw ->
                new FilteredDraw(
                    new PricedModel(draw.model()),
                    StateCloud.equallyWeighted(new double[][] {draw.state()})))
        .toList();
  }

  private long stepKey(LocalDate date) {
    return RandomStream.derive(key, date.toEpochDay());
  }

  void save(StateWriter out) {
    main.save(out);
    drawFilters.save(out);
    surprise.save(out);
    experience.save(out);
  }

  void restore(StateReader in) {
    main.restore(in);
    drawFilters.restore(in);
    surprise.restore(in);
    experience.restore(in);
  }
}

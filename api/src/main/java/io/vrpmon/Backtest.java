package io.vrpmon;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.rules.AlertRule;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.RuleSpec;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;
import io.vrpmon.internal.replay.backtest.Schedule;
import io.vrpmon.internal.replay.backtest.Scoreboard;
import io.vrpmon.internal.replay.backtest.TestedMarket;
import io.vrpmon.internal.replay.backtest.strategy.TradingResults;
import io.vrpmon.internal.replay.calibration.FittedSet;
import io.vrpmon.internal.replay.files.FittedRun;
import io.vrpmon.internal.replay.history.MarketHistory;
import io.vrpmon.internal.replay.history.ModelChoice;
import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ObjDoubleConsumer;

/**
 * A walk-forward test: each model runs over history as the service would have, and is scored
 * against plain rivals. Each method but {@link #run} returns this backtest.
 */
public final class Backtest {
  private final BiFunction<History, List<FittedRun>, TestedMarket> start;
  private final Map<History, List<Model>> markets = new LinkedHashMap<>();
  private final List<AlertRule> rules = new ArrayList<>();
  private double tradingCost = TradingResults.DEFAULT_COST;
  private int forecastPaths = MonitorSettings.DEFAULT_FORECAST_PATHS;
  private Period every = Period.ZERO;
  private Calibrator calibrator = new Calibrator();
  private ObjDoubleConsumer<String> progress = (symbol, share) -> {};

  private Backtest(BiFunction<History, List<FittedRun>, TestedMarket> start) {
    this.start = start;
  }

  /**
   * A test of the sessions from a date on. Earlier ones train the rivals and warm up the filters.
   */
  public static Backtest from(LocalDate first) {
    return new Backtest(
        (history, models) ->
            new TestedMarket(history.symbol(), history.market.sessions(), models, first));
  }

  /** A test that starts on each market after this many sessions. */
  public static Backtest after(int sessions) {
    return new Backtest(
        (history, models) ->
            TestedMarket.after(sessions, history.symbol(), history.market.sessions(), models));
  }

  /**
   * Adds a market, and the models to test on it. With several models their pool is scored too. The
   * first model's seed serves the whole test.
   */
  public Backtest add(History market, Model... models) {
    if (models.length == 0) {
      throw new InvalidInputException("name a model to test on " + market.symbol());
    }
    markets.computeIfAbsent(market, any -> new ArrayList<>()).addAll(List.of(models));
    return this;
  }

  /** Leaves out the pool, realized variance and value at risk, which take most of the time. */
  public Backtest withoutDensities() {
    forecastPaths = 0;
    return this;
  }

  /**
   * Sets what the strategies pay to sell a variance swap.
   *
   * @param points comes off each strike, in volatility points; the default is 0.5
   */
  public Backtest tradingCost(double points) {
    tradingCost = Checks.nonNegative(points, "the cost of a trade");
    return this;
  }

  /**
   * Scores an alert rule beside the built-in ones, or one of those at other levels.
   *
   * @param rule such as {@code name=rich,figure=percentile,above=95,resolve=90}
   */
  public Backtest rule(String rule) {
    AlertRule parsed = RuleSpec.parse(rule);
    if (new AlertRules(List.of(parsed)).onModels().isEmpty()) {
      throw new InvalidInputException(
          "a backtest scores rules on models; try " + parsed.name() + " with replay");
    }
    rules.add(parsed);
    return this;
  }

  /**
   * Fits each model again on a schedule, on all earlier sessions and warm from the last fit. A fit
   * that fails its diagnostics leaves the old parameters in place.
   *
   * @param period whole months or years between fits
   * @param how makes the fits
   */
  public Backtest refitEvery(Period period, Calibrator how) {
    if (!period.equals(period.withDays(0)) || period.toTotalMonths() <= 0) {
      throw new InvalidInputException("fits are whole months or years apart, not " + period);
    }
    every = period;
    calibrator = how;
    return this;
  }

  /**
   * Has the listener told, from any thread, a market's symbol and the share of its test that is
   * done.
   */
  public Backtest onProgress(ObjDoubleConsumer<String> listener) {
    progress = listener;
    return this;
  }

  /**
   * Runs the test, one market on each processor.
   *
   * @throws IllegalArgumentException if fitted parameters have seen their own market's test dates.
   *     Built-in defaults that have seen them are used, and {@link BacktestResult#hindsight} says
   *     so
   */
  public BacktestResult run() {
    if (markets.isEmpty()) {
      throw new InvalidInputException("add a market to test on");
    }
    List<TestedMarket> tested = new ArrayList<>();
    markets.forEach(
        (history, models) -> {
          tested.add(
              start.apply(history, models.stream().map(model -> model.choice.fitted()).toList()));
          models.forEach(model -> history.market.requiredBy(model.choice.run().definition()));
        });
    MonitorSettings settings =
        new MonitorSettings(
            markets.values().iterator().next().get(0).choice.seed(),
            List.of(),
            new AlertRules(rules).withHorizons(List.of(Forecast.PREMIUM_DAYS)),
            forecastPaths,
            AlertRules.defaults().with(rules));
    for (TestedMarket market : tested) {
      rules.forEach(
          settings.withRuns(market.models().stream().map(FittedRun::run).toList())
              ::requireFigureOf);
    }
    Schedule schedule =
        new Schedule(every, (model, symbol, past) -> refit(model, symbol, past).fit());
    return new BacktestResult(new Scoreboard(tested, settings, schedule, tradingCost, progress));
  }

  private FittedSet refit(FittedRun current, String symbol, List<Observation> past) {
    var market =
        markets.entrySet().stream()
            .filter(entry -> entry.getKey().symbol().equals(symbol))
            .findFirst()
            .orElseThrow();
    ModelRun run = current.run();
    ModelChoice given =
        market.getValue().stream()
            .filter(model -> model.name().equals(run.label()))
            .findFirst()
            .orElseThrow()
            .choice;
    // The practical filter gives no likelihood, so the model's default filter stands in for it.
    ModelChoice choice =
        run.isSlow()
            ? new ModelChoice(
                current.withRun(run.withFilter(run.definition().defaultFilter())),
                given.seed(),
                false,
                false)
            : given.with(current);
    return calibrator.refit(
        choice, new MarketHistory(symbol, market.getKey().market.calendar(), past));
  }
}

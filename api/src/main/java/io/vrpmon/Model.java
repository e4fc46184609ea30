package io.vrpmon;

import io.vrpmon.internal.api.LibraryAccess;
import io.vrpmon.internal.api.LiveFeed;
import io.vrpmon.internal.api.OutputRows;
import io.vrpmon.internal.api.SmoothedRows;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.inference.estimation.likelihood.CpuEngine;
import io.vrpmon.internal.model.inference.estimation.likelihood.LikelihoodBatch;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.clock.VarianceClock;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.history.ModelChoice;
import io.vrpmon.internal.replay.history.Replay;
import io.vrpmon.internal.replay.simulation.DailySimulation;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A model with its parameters, its filter and a random seed. Immutable, and safe to share between
 * threads: each {@code with} method returns a changed copy. {@link Models} makes one.
 */
public final class Model {
  private static final int MAX_SIMULATED_SESSIONS = 50_000;
  private static final int MAX_REPEATS = 1_000_000;
  private static final String EDITED = "+edited";

  static {
    LibraryAccess.register(Model.class, ModelChoice.class, Model::new, model -> model.choice);
  }

  final ModelChoice choice;
  private final MonitorSettings monitoring;

  Model(ModelChoice choice) {
    this(choice, MonitorSettings.DEFAULT_HORIZON_DAYS, 0);
  }

  private Model(ModelChoice choice, List<Integer> horizonDays, int forecastPaths) {
    this.choice = choice;
    monitoring =
        new MonitorSettings(
            choice.seed(),
            List.of(choice.run()),
            horizonDays,
            forecastPaths,
            AlertRules.defaults());
  }

  /** The model's name, then a colon and the filter's if that is not its default. */
  public String name() {
    return choice.run().label();
  }

  /** Every parameter's value, in the model's own order. */
  public Map<String, Double> parameters() {
    return Collections.unmodifiableMap(choice.run().values().asMap());
  }

  /** The number of particles, or of the practical filter's draws. */
  public int particles() {
    return choice.run().filter().particles();
  }

  /**
   * Sets one parameter, which then has no posterior spread.
   *
   * @throws IllegalArgumentException if the name is unknown or the value is out of range
   */
  public Model with(String parameter, double value) {
    return with(Map.of(parameter, value));
  }

  /** Sets several parameters at once, as is needed where a limit ties them together. */
  public Model with(Map<String, Double> values) {
    ParameterSet old = choice.run().parameters();
    UnaryOperator<Map<String, Double>> others =
        byName -> {
          Map<String, Double> kept = new TreeMap<>(byName);
          kept.keySet().removeAll(values.keySet());
          return kept;
        };
    return withRun(
        choice
            .run()
            .withParameters(
                new ParameterSet(
                    old.model(),
                    old.version().endsWith(EDITED) ? old.version() : old.version() + EDITED,
                    choice.run().values().with(values).asMap(),
                    others.apply(old.sd()),
                    old.draws().stream().map(others).toList(),
                    old.dataThrough(),
                    old.effectiveFrom())),
        false,
        false);
  }

  /** Takes another of the model's filters, such as practical, with that filter's usual size. */
  public Model withFilter(String kind) {
    return withRun(choice.run().withFilter(choice.run().definition().filter(kind)), true, false);
  }

  /**
   * Sets the number of particles, or of the practical filter's draws. Calibration then keeps it.
   */
  public Model withParticles(int count) {
    return withRun(
        choice.run().withFilter(choice.run().filter().withParticles(count)), false, true);
  }

  /** Sets the seed of all random numbers, which is 1 at first. */
  public Model withSeed(long seed) {
    return with(
        new ModelChoice(choice.fitted(), seed, choice.keepsFilter(), choice.keepsParticles()));
  }

  /** Sets the premium's horizons in calendar days, which are 30, 91, 182 and 365 at first. */
  public Model withHorizons(int... days) {
    return new Model(choice, IntStream.of(days).boxed().toList(), monitoring.forecastPaths());
  }

  /**
   * Makes filtering also give {@link FilterResult#forecasts predictive densities}, which take most
   * of its time and are off at first.
   *
   * @param paths simulated paths behind a density: 4,096 in the service, and 0 for no densities
   */
  public Model withForecastPaths(int paths) {
    return new Model(choice, monitoring.horizonDays(), paths);
  }

  /** Estimates each session's state and premium from that session and the earlier ones. */
  public FilterResult filter(History history) {
    OutputRows rows = new OutputRows();
    Replay replay =
        new Replay(new Monitor(history.symbol(), monitoring), LocalDate.MIN, LocalDate.MAX, rows);
    for (Observation session : sessions(history)) {
      rows.begin(session);
      replay.accept(session);
    }
    return new FilterResult(rows, replay.warnings());
  }

  /**
   * Estimates each session's state and jump in hindsight, from later sessions too.
   *
   * @return a row for each session: date; variance and intensity, each also with _q05 and _q95;
   *     jump_probability; and return_jump, which is NaN if the model's smoother does not tell it
   */
  public Columns smooth(History history) {
    return new Columns(SmoothedRows.of(choice, history.market));
  }

  /**
   * The model at a state, where it can price.
   *
   * @param state by name, in any letter case; an entry that is left out takes an ordinary value
   */
  public ModelState at(Map<String, Double> state) {
    return new ModelState(choice.run(), state);
  }

  /**
   * Simulates a market on the New York calendar, under the symbol SPX.
   *
   * @param first the first date; the first session is on it or after it
   * @param sessions how many, at most 50,000
   */
  public SimulatedHistory simulate(LocalDate first, int sessions) {
    Checks.between(sessions, 1, MAX_SIMULATED_SESSIONS, "the number of sessions");
    MarketCalendar calendar = ExchangeCalendar.named("XNYS");
    return new SimulatedHistory(
        DailySimulation.of(choice.run().model(), calendar, first, sessions, choice.seed()),
        calendar);
  }

  /**
   * The log-likelihood from independent runs of the filter, whose spread is its Monte Carlo noise.
   * It is minus infinity where the data are impossible.
   *
   * @param history the data
   * @param repeats the number of runs
   * @param threads runs at a time; the result does not depend on it
   */
  public double[] logLikelihoods(History history, int repeats, int threads) {
    Checks.between(repeats, 1, MAX_REPEATS, "repeats");
    ModelRun run = choice.run();
    LikelihoodBatch batch =
        new LikelihoodBatch(
            run.definition(),
            VarianceClock.ordinary(sessions(history)),
            run.filter(),
            Collections.nCopies(repeats, run.values()),
            LongStream.range(0, repeats)
                .map(repeat -> RandomStream.derive(choice.seed(), repeat))
                .toArray(),
            1);
    return new CpuEngine(Checks.between(threads, 1, Calibrator.MAX_THREADS, "threads"))
        .logLikelihoods(batch).stream().mapToDouble(spans -> spans[0]).toArray();
  }

  /**
   * Fits the parameters by the model's default estimator, starting from these. On years of data
   * that can take many minutes. A {@link Calibrator} gives the choices.
   */
  public Fit calibrate(History history) {
    return new Calibrator().fit(this, history);
  }

  /** Scores the model on the sessions from a date on. A {@link Backtest} gives the choices. */
  public BacktestResult backtest(History history, LocalDate testFrom) {
    return Backtest.from(testFrom).add(history, this).run();
  }

  /** Filters a history, and goes on from its end with a nowcast every five minutes. */
  public LiveMonitor monitor(History past) {
    return monitor(past, SequencerSettings.of(past.market.calendar()).interval());
  }

  /**
   * Filters a history, and goes on from its end with live data.
   *
   * @param past also gives the symbol and the market's hours; it may have no sessions
   * @param interval between nowcasts, from one second; zero for closed sessions only
   */
  public LiveMonitor monitor(History past, Duration interval) {
    return new LiveMonitor(new LiveFeed(past.market, monitoring, interval));
  }

  /** The name and the parameters' version. */
  @Override
  public String toString() {
    return name() + " (" + choice.run().parameters().version() + ")";
  }

  Model with(ModelChoice other) {
    return new Model(other, monitoring.horizonDays(), monitoring.forecastPaths());
  }

  private Model withRun(ModelRun run, boolean namesFilter, boolean namesParticles) {
    return with(
        new ModelChoice(
            choice.fitted().withRun(run),
            choice.seed(),
            namesFilter || choice.keepsFilter(),
            namesParticles || (choice.keepsParticles() && !namesFilter)));
  }

  private List<Observation> sessions(History history) {
    return history.market.requiredBy(choice.run().definition());
  }
}

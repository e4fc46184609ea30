package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.market.clock.VarianceClock;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.JournalCodec;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.rules.Severity;
import io.vrpmon.internal.model.monitor.alerts.FigureReading;
import io.vrpmon.internal.model.monitor.alerts.RecentLevels;
import io.vrpmon.internal.model.monitor.fold.DerivedState.Densities;
import io.vrpmon.internal.model.monitor.forecasts.ForecastBook;
import io.vrpmon.internal.model.monitor.forecasts.RealizedScale;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.Vintage;
import io.vrpmon.internal.model.monitor.positions.FilteredMarket;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One model's life on one symbol: parameter changes, open forecasts, recent levels and failures.
 */
final class ModelTrack {

  /** Enough for a 90% band, and small enough to store with the state. */
  private static final int MAX_DRAWS = 64;

  /** After this many failed sessions in a row the filter starts afresh. */
  private static final int MAX_FAILURES = 3;

  private static final Logger LOG = LoggerFactory.getLogger(ModelTrack.class);

  private final String symbol;
  private final ModelRun configured;
  private final MonitorSettings settings;
  private final ForecastBook book = new ForecastBook();
  private final RecentLevels levels = new RecentLevels();
  private final TrackRecord trackRecord = new TrackRecord();

  private final String layout;
  private FilteredModel current;
  private int failures;

  ModelTrack(String symbol, ModelRun configured, MonitorSettings settings) {
    this.symbol = symbol;
    this.configured = configured;
    this.settings = settings;
    current = fresh(configured.parameters());
    StateWriter values = new StateWriter();
    JournalCodec.write(current.run().parameters(), values);
    configured.values().asMap().values().forEach(values::writeDouble);
    layout =
        "%s %s %s under %s"
            .formatted(
                configured.label(),
                configured.filter().signature(),
                current.layout(),
                UUID.nameUUIDFromBytes(values.toBytes()));
  }

  /** Names the model, its filter's settings and layout, and the configured parameters. */
  String layout() {
    return layout;
  }

  String parameterVersion() {
    return current.run().parameters().version();
  }

  /** The configured model with the parameters in use. */
  ModelRun run() {
    return current.run();
  }

  ModelRun configured() {
    return configured;
  }

  TrackRecord trackRecord() {
    return trackRecord;
  }

  /**
   * Publishes one step. A failure is published as an alert in its place, and the result is then
   * empty. Each close says whether the model failed, so the caller must drop repeats.
   */
  Optional<FilteredModel.Readout> accept(
      Observation seen,
      VarianceClock.Split split,
      Vintage vintage,
      Set<Channel> stale,
      RealizedScale scale,
      Densities densities,
      Consumer<FigureReading> readings,
      Consumer<Output> out) {
    Stamp stamp = stamp(seen.date(), seen.time(), seen.isFinal(), vintage);
    if (seen.isFinal()) {
      List<Output.Outcome> outcomes = book.settle(stamp, seen);
      trackRecord.add(outcomes);
      outcomes.forEach(out);
    }
    FilteredModel.Step step;
    FilteredModel.Readout readout;
    try {
      step = current.assimilate(split, scale.ratio(), densities != Densities.MEANS_ONLY);
      int paths = densities == Densities.ALL ? settings.forecastPaths() : 0;
      readout =
          densities == Densities.MEANS_ONLY
              ? current.readMeans(stamp, step, stale, seen.timing())
              : current.read(stamp, step, stale, seen.timing(), scale, paths);
    } catch (RuntimeException problem) {
      fail(stamp, "no figures: ", problem, out);
      if (seen.isFinal()) {

        if (++failures % MAX_FAILURES == 0) {
          current = fresh(current.run().parameters());
        }
      }
      return Optional.empty();
    }

    out.accept(readout.state());
    readout.premia().forEach(point -> out.accept(point.premium()));
    readout.forecasts().forEach(forecast -> book.publish(readout.state().stamp(), forecast, out));
    readout.riskAversion().forEach(out);
    boolean priced = !readout.state().stamp().caveats().unidentified().contains(Model.PREMIUM);
    levels.read(step.figures(), priced).forEach(readings);
    if (seen.isFinal()) {
      levels.remember(step.figures());
      failures = 0;
      out.accept(failure(stamp, false, "the model runs again"));
    }
    return Optional.of(readout);
  }

  /** As {@link FilteredModel#market}. Throws if the model has no figures for that moment. */
  FilteredMarket market(
      LocalDate date, VarianceClock.@Nullable Split nowcast, RealizedScale scale) {
    if (nowcast == null && failures > 0) {
      throw new ArithmeticException("it failed at the last close");
    }
    return current.market(date, nowcast, scale.ratio());
  }

  /**
   * Takes a parameter set, and returns whether the filter has started anew and must be given the
   * recent sessions. A state carried over from other values would misprice the next session, and
   * the filter would take the gap for a jump.
   */
  boolean change(ParameterChange change, Vintage vintage, Consumer<Output> out) {
    FilteredModel old = current;
    try {
      current = fresh(change.set());
    } catch (RuntimeException problem) {
      fail(
          stamp(change.date(), change.time(), true, vintage),
          "parameter set " + change.set().version() + " refused: ",
          problem,
          out);
      return false;
    }
    if (current.run().values().asMap().equals(old.run().values().asMap())
        && current.run().parameters().draws().equals(old.run().parameters().draws())) {
      StateWriter state = new StateWriter();
      old.save(state);
      current.restore(new StateReader(state.toBytes()));
      return false;
    }
    levels.forget();
    return true;
  }

  /**
   * Filters a recent session under new parameters, and returns its premia, which are not published.
   */
  List<Output.Premium> filterAgain(VarianceClock.Split split, RealizedScale scale) {
    Observation session = split.ordinary();
    try {
      FilteredModel.Step step = current.assimilate(split, scale.ratio(), false);
      levels.remember(step.figures());
      return current
          .meanPremia(stamp(session.date(), session.time(), true, Vintage.FIRST), step)
          .stream()
          .map(PremiumCurve.Point::premium)
          .toList();
    } catch (RuntimeException problem) {
      LOG.debug(
          "{} skips {} of {} under new parameters",
          configured.label(),
          session.date(),
          symbol,
          problem);
      return List.of();
    }
  }

  private void fail(Stamp stamp, String what, RuntimeException problem, Consumer<Output> out) {
    LOG.debug("{} failed on {}", configured.label(), symbol, problem);
    String cause = Objects.requireNonNullElse(problem.getMessage(), problem.toString());
    out.accept(failure(stamp, true, what + cause));
  }

  private static Output.Alert failure(Stamp stamp, boolean firing, String message) {
    return new Output.Alert(
        stamp, Monitor.FAILURE_RULE, firing, firing ? 1 : 0, 1, message, Severity.CRITICAL, "");
  }

  private Stamp stamp(LocalDate date, Instant time, boolean isFinal, Vintage vintage) {
    return new Stamp(symbol, configured.label(), date, time, isFinal, parameterVersion(), vintage);
  }

  private FilteredModel fresh(ParameterSet set) {
    long key =
        RandomStream.derive(RandomStream.derive(settings.seed(), symbol), configured.label());
    return new FilteredModel(configured.withParameters(thinned(set)), settings.horizonDays(), key);
  }

  /** The set with no more draws than a model uses. Thinning it again changes nothing. */
  static ParameterSet thinned(ParameterSet set) {

    return new ParameterSet(
        set.model(),
        set.version(),
        set.parameters(),
        set.sd(),
        DrawFilters.evenly(set.draws(), MAX_DRAWS),
        set.dataThrough(),
        set.effectiveFrom());
  }

  void save(StateWriter out) {
    book.save(out);
    levels.save(out);
    trackRecord.save(out);

    out.writeInt(failures);
    JournalCodec.write(current.run().parameters(), out);
    current.save(out);
  }

  void restore(StateReader in) {
    book.restore(in);
    levels.restore(in);
    trackRecord.restore(in);

    failures = in.readInt();
    ParameterSet saved = JournalCodec.readParameterSet(in);
    if (!saved.equals(current.run().parameters())) {
      current = fresh(saved);
    }
    current.restore(in);
  }
}

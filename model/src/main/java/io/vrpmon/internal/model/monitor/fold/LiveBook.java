package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.clock.MarketTime;
import io.vrpmon.internal.model.market.clock.VarianceClock;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.PositionEntry;
import io.vrpmon.internal.model.market.swaps.ScheduledSwap;
import io.vrpmon.internal.model.monitor.forecasts.VariancePaths.SessionSoFar;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.positions.BookPricer;
import io.vrpmon.internal.model.monitor.positions.ReturnHistory;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A symbol's positions. They are valued afresh from the archive and the filtered state each time,
 * so a correction of the past reaches their accrued variance with no bookkeeping.
 */
final class LiveBook {
  /** Swaps get this many times a density's paths, because their losses have the heavier tail. */
  private static final int PATHS_AT_CLOSE = 64;

  private static final int PATHS_AT_NOWCAST = 2;

  private final Derivation derivation;
  private final int paths;
  private final Map<String, ScheduledSwap> swaps = new LinkedHashMap<>();

  /** A cache of the archive, kept only while there are positions. */
  private @Nullable ReturnHistory history;

  /** Whether subscribers have yet to hear that the book is empty. */
  private boolean emptied;

  LiveBook(Derivation derivation, MonitorSettings settings) {
    this.derivation = derivation;
    paths =
        settings.forecastPaths() > 0
            ? settings.forecastPaths()
            : MonitorSettings.DEFAULT_FORECAST_PATHS;
  }

  void take(PositionEntry entry) {
    ScheduledSwap swap = entry.swap();
    if (swap == null) {
      emptied |= swaps.remove(entry.id()) != null && swaps.isEmpty();
    } else {
      swaps.put(entry.id(), swap);
    }
  }

  /** Takes a session that the archive has just been given. */
  void closed(Observation session) {
    if (history != null) {
      history.add(session);
    }
  }

  void pastChanged() {
    history = null;
  }

  /** Drops the swaps that settled before a close. It follows that close's valuation. */
  void dropSettled(LocalDate close) {
    swaps.values().removeIf(swap -> swap.lastSession().isBefore(close));
    emptied = false;
    if (swaps.isEmpty()) {
      history = null;
    }
  }

  /**
   * Publishes the book, if there is one, by the first model that has figures.
   *
   * @param stamps gives the stamp for a model's name
   * @param nowcast null at a close
   */
  void value(Function<String, Stamp> stamps, @Nullable Observation nowcast, Consumer<Output> out) {
    if ((emptied || !swaps.isEmpty()) && !derivation.state().fastTracks().isEmpty()) {
      out.accept(valuation(stamps, nowcast));
    }
  }

  /** As {@link #value}, after an observation that the state has seen and the archive will not. */
  void valueAfter(Observation seen, Function<String, Stamp> stamps, Consumer<Output> out) {
    if (!seen.isFinal()) {
      value(stamps, seen, out);
    } else if (!swaps.isEmpty()) {
      history = archived();
      history.add(seen);
      try {
        value(stamps, null, out);
      } finally {
        history = null;
      }
    }
  }

  private ReturnHistory archived() {
    return new ReturnHistory(
        derivation.journal().sessions(LocalDate.MIN, LocalDate.MAX, Integer.MAX_VALUE));
  }

  private Output.Valuation valuation(
      Function<String, Stamp> stamps, @Nullable Observation nowcast) {
    if (history == null) {
      history = archived();
    }
    SessionSoFar today =
        nowcast != null && nowcast.has(Channel.RETURN)
            ? new SessionSoFar(nowcast.logReturn(), nowcast.sessions())
            : SessionSoFar.NONE;
    int count = paths * (nowcast == null ? PATHS_AT_CLOSE : PATHS_AT_NOWCAST);
    DerivedState state = derivation.state();
    VarianceClock.Split split = nowcast == null ? null : state.clock().split(nowcast);
    MarketTime time = split == null ? state.clock().atClose() : split.time();
    Output.Valuation failed = null;
    for (ModelTrack track : state.fastTracks()) {
      Stamp now = stamps.apply(track.configured().label());
      BookPricer pricer = new BookPricer(swaps.values(), now, today, history, time);
      try {
        return pricer.value(track.market(now.date(), split, state.scale()), count);
      } catch (RuntimeException problem) {
        String cause = Objects.requireNonNullElse(problem.getMessage(), problem.toString());
        failed = failed == null ? pricer.failed(now.model() + " has no figures: " + cause) : failed;
      }
    }
    return Objects.requireNonNull(failed);
  }

  void save(StateWriter out) {
    out.writeList(swaps.values(), ScheduledSwap::save).writeBoolean(emptied);
  }

  void restore(StateReader in) {
    in.readList(ScheduledSwap::restore).forEach(swap -> swaps.put(swap.terms().id(), swap));
    emptied = in.readBoolean();
  }
}

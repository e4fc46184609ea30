package io.vrpmon.internal.api;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.sequencing.Plausibility;
import io.vrpmon.internal.model.market.sequencing.Rejection;
import io.vrpmon.internal.model.market.sequencing.Sequencer;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.model.monitor.fold.Monitor;
import io.vrpmon.internal.model.monitor.fold.MonitorSettings;
import io.vrpmon.internal.replay.history.MarketHistory;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Puts one symbol's events through a sequencer and a monitor, as the service does. */
public final class LiveFeed implements Sequencer.Listener {
  private final SequencerSettings settings;
  private final Sequencer sequencer;
  private final Monitor monitor;

  /** Closes and realized reports sort at their session's end, so they wait for it. */
  private final List<MarketEvent> waiting = new ArrayList<>();

  private final List<String> rejections = new ArrayList<>();
  private LocalDate knownThrough = LocalDate.MIN;
  private OutputRows rows = new OutputRows();

  /** Filters the past, and leaves no trace of it in the rows. */
  public LiveFeed(MarketHistory past, MonitorSettings monitoring, Duration interval) {
    settings = SequencerSettings.of(past.calendar()).withInterval(interval);
    sequencer = new Sequencer(settings);
    monitor = new Monitor(past.symbol(), monitoring);
    past.sessions().forEach(session -> monitor.accept(session, output -> {}));
    if (!past.sessions().isEmpty()) {
      continueFrom(past.sessions().get(past.sessions().size() - 1));
    }
  }

  public void accept(MarketEvent event) {
    Optional<String> fault = Plausibility.fault(event, event.time());
    if (fault.isPresent()) {
      rejected(new Rejection(event, Rejection.Kind.IMPOSSIBLE, fault.get()));
    } else if (event instanceof MarketEvent.SessionClose
        || event instanceof MarketEvent.RealizedReport) {
      waiting.add(event);
    } else {
      release(event.time().minusNanos(1));
      sequencer.accept(event, this);
    }
  }

  /** Says that every event up to the instant is in. */
  public void advanceTo(Instant time) {
    release(time);
    sequencer.advanceTo(time, this);
  }

  public Instant closingTime(LocalDate date) {
    return settings.calendar().closingTime(date);
  }

  public Instant finalAt(LocalDate date) {
    return settings.finalAt(date);
  }

  /** The outputs since the last call. */
  public OutputRows takeRows() {
    OutputRows taken = rows;
    rows = new OutputRows();
    return taken;
  }

  /** The reasons for the events that were rejected since the last call. */
  public List<String> takeRejections() {
    List<String> taken = List.copyOf(rejections);
    rejections.clear();
    return taken;
  }

  @Override
  public void entry(JournalEntry entry) {
    if (entry.date().isAfter(knownThrough) && entry instanceof Observation seen) {
      rows.begin(seen);
      monitor.accept(seen, rows);
    }
  }

  @Override
  public void rejected(Rejection rejection) {
    rejections.add("left out an event of " + rejection.event().time() + ": " + rejection.reason());
  }

  private void release(Instant through) {
    waiting.sort(settings.order());
    while (!waiting.isEmpty() && !settings.orderTime(waiting.get(0)).isAfter(through)) {
      sequencer.accept(waiting.remove(0), this);
    }
  }

  /**
   * Tells the sequencer the last session's prices and rate, from which the next return is taken.
   */
  private void continueFrom(Observation last) {
    knownThrough = last.date();
    last.agenda().lists(settings.calendar().zone()).forEach(sequencer::offer);
    Instant close = closingTime(last.date());
    if (!Double.isNaN(last.rate())) {
      accept(new MarketEvent.RateReport(close, last.rate()));
    }
    if (!Double.isNaN(last.prices().ticked())) {
      accept(new MarketEvent.Tick(close, StrictMath.exp(last.prices().ticked()), Double.NaN));
    }
    if (!Double.isNaN(last.prices().official())) {
      accept(
          new MarketEvent.SessionClose(
              close, last.date(), StrictMath.exp(last.prices().official()), Double.NaN));
    }
    advanceTo(finalAt(last.date()));
  }
}

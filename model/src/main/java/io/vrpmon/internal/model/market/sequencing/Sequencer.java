package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.agenda.NoticeBoard;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.realized.TickMeasures;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns one symbol's events into its journal. Events should come in {@link
 * SequencerSettings#order}; one that comes later misses the nowcasts before it, but counts toward
 * its session until that is final. Time is passed in, and the journal does not depend on how often
 * it is.
 */
public final class Sequencer {
  private static final int FORMAT = 2;

  /** Where a sequencer's decisions go. */
  public interface Listener {
    void entry(JournalEntry entry);

    /** The event is the one being offered, or one that was {@link #held} in the same session. */
    void rejected(Rejection rejection);

    /** The event being offered will be judged by later ones, at the session's end at the latest. */
    default void held(MarketEvent event) {}

    /**
     * A closed session's own measures, whichever source wins. The return is NaN with no previous
     * close.
     */
    default void measured(LocalDate date, double logReturn, TickMeasures measures) {}
  }

  private final SequencerSettings settings;
  private final ParameterQueue parameters;
  private final CorrectionQueue corrections;
  private final NoticeBoard notices;
  private @Nullable ObservationBuilder observer;

  /** Every event up to and including this instant is in. */
  private Instant sealed = Instant.MIN;

  /** When the next nowcast or final observation is due. */
  private Instant due = Instant.MAX;

  public Sequencer(SequencerSettings settings) {
    this(settings, new ParameterQueue(List.of()));
  }

  private Sequencer(SequencerSettings settings, ParameterQueue parameters) {
    this.settings = settings;
    this.parameters = parameters;
    corrections = new CorrectionQueue(settings);
    notices = new NoticeBoard(settings.calendar());
  }

  /** Runs a whole history, one event at a time, and closes its last session. */
  public static void run(
      SequencerSettings settings,
      Iterator<MarketEvent> events,
      List<ParameterSet> sets,
      Listener out) {
    run(settings, events, sets, List.of(), out);
  }

  /** The same, with notices that are known from the start. */
  public static void run(
      SequencerSettings settings,
      Iterator<MarketEvent> events,
      List<ParameterSet> sets,
      List<AdvanceNotice> notices,
      Listener out) {
    Sequencer sequencer = new Sequencer(settings);
    notices.forEach(sequencer::offer);
    sets.forEach(sequencer::offer);
    events.forEachRemaining(event -> sequencer.accept(event, out));
    sequencer.finish(out);
  }

  public void accept(MarketEvent event, Listener out) {
    Instant time = settings.orderTime(event);
    Optional<String> fault = Plausibility.fault(event, time);
    if (fault.isPresent()) {
      out.rejected(new Rejection(event, Rejection.Kind.IMPOSSIBLE, fault.get()));
      return;
    }
    if (!time.isAfter(sealed) && !settings.finalAt(settings.dateOf(time)).isAfter(sealed)) {
      String late = "it belongs to " + settings.dateOf(time) + ", and that session is final";
      out.rejected(new Rejection(event, Rejection.Kind.LATE, late));
      return;
    }
    advanceTo(time.minusNanos(1), out);
    if (observer == null) {
      observer = new ObservationBuilder(settings, notices, settings.dateOf(time));
      due = dueAfter(observer.day(), sealed);
    }
    observer.accept(event, out);
  }

  /** Says that every event up to and including the instant is in. */
  public void advanceTo(Instant time, Listener out) {
    advance(time, false, out);
  }

  /**
   * As {@link #advanceTo}, for a live feed that has gone quiet. Sessions of which nothing is known
   * are journaled too, with their inputs stale. In a history such days are simply absent.
   */
  public void silentUntil(Instant time, Listener out) {
    advance(time, true, out);
  }

  /**
   * Queues a set for the first session that it may be used for and that has no entry yet.
   *
   * @throws InvalidInputException if too many sets are waiting
   */
  public void offer(ParameterSet set) {
    parameters.offer(
        set,
        observer == null
            ? LocalDate.MIN
            : observer.day().date.plusDays(observer.day().journaled ? 1 : 0));
  }

  /**
   * Takes a notice for every observation from now on.
   *
   * @throws InvalidInputException if too many are waiting
   */
  public void offer(AdvanceNotice notice) {
    notices.post(notice);
  }

  /**
   * Whether the next return starts on this date or later, so that its adjustment comes too late.
   */
  public boolean hasClosed(LocalDate date) {
    return observer != null && !date.isAfter(observer.previous().date());
  }

  /**
   * Journals a correction that has passed {@link CorrectionRules#check}. Its part on sessions that
   * have not closed waits for them.
   *
   * @throws InvalidInputException if too many sessions would have to wait
   */
  public void correct(Correction correction, Listener out) {
    corrections.offer(correction, observer == null ? LocalDate.MIN : observer.day().date);
    if (observer != null) {
      corrections.releasePast(observer, sealed, out);
    }
  }

  /** When the current day becomes final; empty before the first event. */
  public Optional<Instant> closesAt() {
    return observer == null ? Optional.empty() : Optional.of(observer.day().finalAt);
  }

  /** Closes the current day. */
  public void finish(Listener out) {
    closesAt().ifPresent(time -> advanceTo(time, out));
  }

  public void save(StateWriter out) {
    out.writeInt(FORMAT);
    parameters.save(out);
    corrections.save(out);
    notices.save(out);
    out.writeInstant(sealed).writeBoolean(observer != null);
    if (observer != null) {
      observer.save(out);
    }
  }

  public static Sequencer restore(SequencerSettings settings, StateReader in) {
    int format = in.readInt();
    if (format < 1 || format > FORMAT) {
      throw new InvalidInputException(
          "the stored sequencer has format " + format + "; this release reads up to " + FORMAT);
    }
    Sequencer sequencer = new Sequencer(settings, ParameterQueue.restore(in));
    if (format > 1) {
      sequencer.corrections.restore(in);
      sequencer.notices.restore(in);
    }
    sequencer.sealed = in.readInstant();
    if (in.readBoolean()) {
      ObservationBuilder observer = new ObservationBuilder(settings, sequencer.notices, format, in);
      sequencer.observer = observer;
      sequencer.due = sequencer.dueAfter(observer.day(), sequencer.sealed);
    }
    return sequencer;
  }

  private void advance(Instant through, boolean silent, Listener out) {
    ObservationBuilder observer = this.observer;
    while (observer != null && !due.isAfter(through)) {
      DayInputs day = observer.day();
      Instant done = due;
      if (due.equals(day.finalAt)) {
        PreviousClose before = observer.previous();
        observer
            .close(silent, out)
            .flatMap(closing -> corrections.applyTo(closing, before, observer, out))
            .ifPresent(observation -> journal(observation, day, out));
        observer.begin(silent ? day.date.plusDays(1) : settings.dateOf(through.plusNanos(1)));
        corrections.releasePast(observer, done, out);
      } else if (day.live || (silent && observer.isOverdue(due))) {
        journal(observer.nowcast(due), day, out);
      } else if (!silent) {
        done = through;
      }
      due = dueAfter(observer.day(), done);
    }
    if (through.isAfter(sealed)) {
      sealed = through;
    }
  }

  /** Nowcasts fall on whole intervals of trading from the open, up to the bell. */
  private Instant dueAfter(DayInputs day, Instant time) {
    Duration interval = settings.interval();
    if (interval.isZero() || day.session == null || !time.isBefore(day.close)) {
      return day.finalAt;
    }
    Instant next = day.session.endOfInterval(time, interval);
    return next.isAfter(day.close) ? day.finalAt : next;
  }

  private void journal(Observation observation, DayInputs day, Listener out) {
    if (!day.journaled) {
      day.journaled = true;
      parameters
          .takeDue(day.date)
          .forEach(set -> out.entry(new ParameterChange(day.date, day.open(), set)));
    }
    out.entry(observation.withAgenda(notices.agendaOn(day.date)));
    if (observation.isFinal()) {
      notices.closed(day.date);
    }
  }
}

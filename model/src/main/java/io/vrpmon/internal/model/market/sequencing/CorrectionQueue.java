package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.corrections.ClosedSessions;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.JournalCodec;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Writes corrections into the journal. That of a closed session goes in at once. That of any other
 * waits, and is applied as its session closes, so that the wrong figure is never published as
 * final.
 */
final class CorrectionQueue {
  private static final int MAX_WAITING_SESSIONS = 64;

  private final SequencerSettings settings;
  private List<Correction> waiting = new ArrayList<>();

  /** The close before the previous one, which takes its place if that session is voided. */
  private PreviousClose earlier = PreviousClose.NONE;

  CorrectionQueue(SequencerSettings settings) {
    this.settings = settings;
  }

  /** Throws {@link InvalidInputException} if too many sessions would have to wait. */
  void offer(Correction correction, LocalDate open) {
    long early = correction.sessions().stream().filter(one -> !one.date().isBefore(open)).count();
    long held = waiting.stream().mapToLong(other -> other.sessions().size()).sum();
    if (early > 0 && early + held > MAX_WAITING_SESSIONS) {
      throw new InvalidInputException(
          "corrections of at most "
              + MAX_WAITING_SESSIONS
              + " sessions may wait for those sessions to close; send new sessions as inputs");
    }
    waiting.add(correction);
  }

  /** Journals what concerns the days before the open one, and corrects the previous close. */
  void releasePast(ObservationBuilder builder, Instant now, Sequencer.Listener out) {
    LocalDate open = builder.day().date;
    for (Correction correction : take(date -> date.isBefore(open))) {
      ClosedSessions closed = endingAt(builder.previous());
      CorrectionEntry entry = entry(open, now, correction, builder.previous().prices());
      closed.apply(entry);
      continueFrom(closed, builder);
      out.entry(entry);
    }
  }

  /**
   * Corrects a session as it closes, and journals who did. The result is empty if the session was
   * voided.
   *
   * @param before the close of the session before it
   */
  Optional<Observation> applyTo(
      Observation closing,
      PreviousClose before,
      ObservationBuilder builder,
      Sequencer.Listener out) {
    List<Correction> due = take(closing.date()::equals);
    if (due.isEmpty()) {
      earlier = before;
      return Optional.of(closing);
    }
    ClosedSessions closed = endingAt(before);
    closed.add(closing);
    for (Correction correction : due) {
      CorrectionEntry entry = entry(closing.date(), closing.time(), correction, ClosingPrices.NONE);
      closed.apply(entry);
      out.entry(entry);
    }
    continueFrom(closed, builder);
    return closed.on(closing.date());
  }

  /** Removes the parts of the waiting corrections that concern some dates, and returns them. */
  private List<Correction> take(Predicate<LocalDate> dates) {
    List<Correction> taken = parts(dates);
    waiting = parts(dates.negate());
    return taken;
  }

  private List<Correction> parts(Predicate<LocalDate> dates) {
    List<Correction> parts = new ArrayList<>();
    for (Correction correction : waiting) {
      List<SessionCorrection> part =
          correction.sessions().stream().filter(one -> dates.test(one.date())).toList();
      if (!part.isEmpty()) {
        parts.add(correction.withSessions(part));
      }
    }
    return parts;
  }

  private CorrectionEntry entry(
      LocalDate date, Instant time, Correction correction, ClosingPrices lastClose) {
    return CorrectionRules.entry(settings, date, time, correction, lastClose);
  }

  /** The last two sessions, with only their prices. */
  private ClosedSessions endingAt(PreviousClose close) {
    return new ClosedSessions(
        Stream.of(earlier, close)
            .filter(one -> !one.equals(PreviousClose.NONE) && !close.equals(PreviousClose.NONE))
            .map(one -> Observation.empty(one.date(), Instant.EPOCH).withPrices(one.prices()))
            .toList());
  }

  private void continueFrom(ClosedSessions closed, ObservationBuilder builder) {
    PreviousClose last = PreviousClose.NONE;
    earlier = PreviousClose.NONE;
    for (Observation session : closed.all()) {
      earlier = last;
      last = new PreviousClose(session.date(), session.prices());
    }
    builder.continueFrom(last);
  }

  void save(StateWriter out) {
    earlier.save(out.writeList(waiting, JournalCodec::write));
  }

  void restore(StateReader in) {
    waiting = in.readList(JournalCodec::readCorrection);
    earlier = PreviousClose.restore(in);
  }
}

package io.vrpmon.internal.streams.ordering;

import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.streams.stage.Micros;
import java.time.LocalDate;

/** Places times, in microseconds, in a symbol's calendar. */
record SessionTimes(SequencerSettings settings) {
  /** The date whose observation a time counts towards. */
  LocalDate dateOf(long time) {
    return settings.dateOf(Micros.instant(time));
  }

  /** The last instant of that date: its session is final once the journal is complete to here. */
  long endOf(long time) {
    return Micros.of(settings.finalAt(dateOf(time)));
  }

  /** The end of the first date whose settling time is not over. It may have passed already. */
  long endOfUnsettled(long time) {
    LocalDate date = dateOf(time - Micros.of(settings.settle()));
    boolean settled =
        Micros.of(settings.calendar().closingTime(date).plus(settings.settle())) <= time;
    return Micros.of(settings.finalAt(settled ? date.plusDays(1) : date));
  }

  /** Whether a feed whose last record has this time has yet to reach its session's bell. */
  boolean isPartWay(long time) {
    return settings
        .calendar()
        .session(dateOf(time))
        .filter(day -> time < Micros.of(day.close().minus(settings.staleAfter())))
        .isPresent();
  }

  /** Whether a whole session lies between the dates of two times. */
  boolean skipsSession(long from, long to) {
    return sessionsBetween(from, to) > 0;
  }

  /** Whether more lie between them than could be holidays that the calendar lacks. */
  boolean isFarAfter(long from, long to) {
    return sessionsBetween(from, to) > ClosingPrices.MAX_MISSED_SESSIONS;
  }

  /** Stops counting once the answer is "far". */
  private int sessionsBetween(long from, long to) {
    LocalDate last = dateOf(to);
    int count = 0;
    for (LocalDate day = dateOf(from).plusDays(1);
        day.isBefore(last) && count <= ClosingPrices.MAX_MISSED_SESSIONS;
        day = day.plusDays(1)) {
      count += settings.calendar().session(day).isPresent() ? 1 : 0;
    }
    return count;
  }
}

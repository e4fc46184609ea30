package io.vrpmon.internal.replay.inputs.chains;

import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar.Session;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.replay.table.Timestamp;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Turns the dates in a chain file into the moments when options were quoted and are settled. */
record ChainClock(MarketCalendar calendar, ZoneId zone) {
  /** Index options trade this long after their shares. */
  private static final Duration LATE_TRADING = Duration.ofMinutes(15);

  /** Roots whose monthly contracts settle on the opening prices. */
  private static final Set<String> MORNING_ROOTS = Set.of("SPX", "NDX", "RUT", "DJX");

  private static final int LONGEST_CLOSURE_DAYS = 14;

  /** A bare date stands for that day's closing quotes. */
  Instant quoted(Timestamp stamp) {
    return stamp.hasTimeOfDay() ? stamp.instant(zone) : lastQuotes(stamp.date());
  }

  /** A download after hours or on a day off holds the last closing quotes. */
  Instant quotedByDownload(Timestamp stamp) {
    Instant time = stamp.instant(zone);
    return sessionOnOrBefore(calendar.dateAt(time))
        .map(session -> lastQuotes(session.date()))
        .filter(time::isAfter)
        .orElse(time);
  }

  /** Contracts were dated on the Saturday after their last session until 2015. */
  Instant settles(Timestamp expiry, String root) {
    if (expiry.hasTimeOfDay()) {
      return expiry.instant(zone);
    }
    LocalDate date = expiry.date();
    int friday = date.with(DayOfWeek.FRIDAY).getDayOfMonth();
    boolean morning =
        MORNING_ROOTS.contains(root)
            && friday >= 15
            && friday <= 21
            && date.getDayOfWeek().compareTo(DayOfWeek.THURSDAY) >= 0;
    return sessionOnOrBefore(date)
        .map(session -> morning ? session.open() : session.close())
        .orElseGet(() -> calendar.closingTime(date));
  }

  /** A little after the close, but before the next session opens. */
  private Instant lastQuotes(LocalDate date) {
    return SequencerSettings.of(calendar).withSettle(LATE_TRADING).finalAt(date);
  }

  private Optional<Session> sessionOnOrBefore(LocalDate date) {
    return IntStream.range(0, LONGEST_CLOSURE_DAYS)
        .mapToObj(back -> calendar.session(date.minusDays(back)))
        .flatMap(Optional::stream)
        .findFirst();
  }
}

package io.vrpmon.internal.streams.view;

import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.schemas.JournalRecord;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether a model's latest figures can be taken as the market's present state. */
public enum Freshness {
  /** A nowcast on current inputs, and the next is not overdue. */
  LIVE,
  /** A nowcast that came on time, but on prices that were minutes old. */
  DELAYED,
  /** A session's final figures, and by the market's calendar no later ones are overdue. */
  CLOSED,
  /** Figures are arriving, but for another time than now: a replay, a simulation or a backlog. */
  OFF_CLOCK,
  /** The next figures are overdue, or these were made with no current input. */
  STALE;

  private static final Duration MIN_PATIENCE = Duration.ofMinutes(1);
  private static final int MISSED_NOWCASTS = 3;

  /** Final figures wait for vendors' closes, and then for every symbol's forecasts. */
  private static final Duration CLOSING_PATIENCE = Duration.ofHours(1);

  /** This lets in bars of one minute that come a minute late. */
  private static final Duration MAX_PRICE_AGE = Duration.ofMinutes(2);

  private static final int MAX_CLOSURE_DAYS = 31;

  /**
   * When a model's latest figures hold.
   *
   * @param intraday whether their session had nowcasts, so that the next should too
   * @param arrival when they came, or null if before this process began to watch
   */
  record Latest(
      LocalDate date, Instant time, boolean isFinal, boolean intraday, @Nullable Instant arrival) {}

  /** Judges the figures by their own time. */
  static Freshness of(Latest latest, SequencerSettings market, Instant now) {
    // A producer's word that a session is complete closes it before its settling time is over.
    Instant since = latest.isFinal ? latest.time.minus(market.settle()) : latest.time;
    if (since.isBefore(now.plus(MIN_PATIENCE)) && now.isBefore(overdueAt(latest, market))) {
      return latest.isFinal ? CLOSED : LIVE;
    }
    return latest.arrival != null && latest.arrival.isAfter(now.minus(MIN_PATIENCE))
        ? OFF_CLOCK
        : STALE;
  }

  /**
   * Judges figures that came on time by their inputs, since the service goes on publishing when a
   * feed dies. A lunch break adds nothing to an input's age.
   *
   * @param newest the time of the newest input of any kind
   * @param priced that of the last price, or the same if the session has had none
   */
  Freshness given(JournalRecord line, Instant newest, Instant priced, SequencerSettings market) {
    if (newest.isBefore(market.calendar().startOf(line.getDate()))) {
      return STALE;
    }
    Optional<MarketCalendar.Session> session = market.calendar().session(line.getDate());
    if (this != LIVE || line.getMeasures().getIsFinal() || session.isEmpty()) {
      return this;
    }
    if (newest.isBefore(session.get().before(line.getTime(), market.staleAfter()))) {
      return STALE;
    }
    return priced.isBefore(session.get().before(line.getTime(), MAX_PRICE_AGE)) ? DELAYED : LIVE;
  }

  /** The API's word. It has four, and delayed figures count as stale. */
  public String label() {
    return (this == DELAYED ? STALE : this).name().toLowerCase(Locale.ROOT);
  }

  private static Instant overdueAt(Latest latest, SequencerSettings market) {
    LocalDate first = latest.date.plusDays(latest.isFinal ? 1 : 0);
    Optional<MarketCalendar.Session> next =
        first
            .datesUntil(first.plusDays(latest.isFinal ? MAX_CLOSURE_DAYS : 1))
            .map(market.calendar()::session)
            .filter(Optional::isPresent)
            .findFirst()
            .flatMap(found -> found);
    if (next.isEmpty()) {
      return market.finalAt(first).plus(CLOSING_PATIENCE);
    }
    MarketCalendar.Session session = next.get();
    long traded = Math.max(0, session.tradingNanos(latest.time));
    Duration interval = market.interval();
    boolean nowcastDue =
        latest.intraday
            && !interval.isZero()
            && !session.atTradingNanos(traded + interval.toNanos()).isAfter(session.close());
    Duration patience =
        Collections.max(List.of(MIN_PATIENCE, interval.multipliedBy(MISSED_NOWCASTS)));
    return nowcastDue
        ? session.atTradingNanos(traded + patience.toNanos())
        : market.finalAt(session.date()).plus(CLOSING_PATIENCE);
  }
}

package io.vrpmon.internal.model.market.sequencing;

import io.vrpmon.internal.model.core.Checks;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.options.VarianceMethod;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.Locale;

/**
 * How a symbol's events become observations.
 *
 * @param interval between nowcasts, counted from the open; zero for final observations only
 * @param settle how long after the bell a session stays open for closing figures
 * @param staleAfter the age at which an intraday input stops counting as current
 * @param realizedSource which wins when a vendor's realized variance and our own both exist
 * @param impliedSource the same for implied variance, tenor by tenor
 * @param subsampling whether observations hold the subsampled measures rather than the plain ones
 * @param overnightShare the share of close-to-close variance that has passed by the open
 * @param varianceMethod how implied variance is taken from option quotes
 */
public record SequencerSettings(
    MarketCalendar calendar,
    Duration interval,
    Duration settle,
    Duration staleAfter,
    Source realizedSource,
    Source impliedSource,
    boolean subsampling,
    double overnightShare,
    VarianceMethod varianceMethod) {

  /** Who measured a figure. The other source fills in when the preferred one has none. */
  public enum Source {
    VENDOR,
    OWN
  }

  private static final Duration LONGEST = Duration.ofHours(12);

  public SequencerSettings {
    if (!interval.isZero()) {
      requireWithin(interval, Duration.ofSeconds(1), "the nowcast interval");
    }
    requireWithin(settle, Duration.ZERO, "the settling time");
    requireWithin(staleAfter, Duration.ofSeconds(1), "the age of a stale input");
    Checks.between(overnightShare, 0, 0.9, "the overnight share");
  }

  /** The settling time lets in the VIX, which closes 15 minutes after its index. */
  public static SequencerSettings of(MarketCalendar calendar) {
    return new SequencerSettings(
        calendar,
        Duration.ofMinutes(5),
        Duration.ofMinutes(30),
        Duration.ofMinutes(30),
        Source.VENDOR,
        Source.VENDOR,
        false,
        calendar.isRoundTheClock() ? 0 : 0.25,
        VarianceMethod.CBOE);
  }

  public SequencerSettings withInterval(Duration value) {
    return new SequencerSettings(
        calendar,
        value,
        settle,
        staleAfter,
        realizedSource,
        impliedSource,
        subsampling,
        overnightShare,
        varianceMethod);
  }

  public SequencerSettings withSettle(Duration value) {
    return new SequencerSettings(
        calendar,
        interval,
        value,
        staleAfter,
        realizedSource,
        impliedSource,
        subsampling,
        overnightShare,
        varianceMethod);
  }

  public SequencerSettings withStaleAfter(Duration value) {
    return new SequencerSettings(
        calendar,
        interval,
        settle,
        value,
        realizedSource,
        impliedSource,
        subsampling,
        overnightShare,
        varianceMethod);
  }

  public SequencerSettings withRealizedSource(Source value) {
    return new SequencerSettings(
        calendar,
        interval,
        settle,
        staleAfter,
        value,
        impliedSource,
        subsampling,
        overnightShare,
        varianceMethod);
  }

  public SequencerSettings withImpliedSource(Source value) {
    return new SequencerSettings(
        calendar,
        interval,
        settle,
        staleAfter,
        realizedSource,
        value,
        subsampling,
        overnightShare,
        varianceMethod);
  }

  public SequencerSettings withSubsampling(boolean value) {
    return new SequencerSettings(
        calendar,
        interval,
        settle,
        staleAfter,
        realizedSource,
        impliedSource,
        value,
        overnightShare,
        varianceMethod);
  }

  public SequencerSettings withOvernightShare(double value) {
    return new SequencerSettings(
        calendar,
        interval,
        settle,
        staleAfter,
        realizedSource,
        impliedSource,
        subsampling,
        value,
        varianceMethod);
  }

  public SequencerSettings withVarianceMethod(VarianceMethod value) {
    return new SequencerSettings(
        calendar,
        interval,
        settle,
        staleAfter,
        realizedSource,
        impliedSource,
        subsampling,
        overnightShare,
        value);
  }

  /**
   * The last instant of a date: its close and the settling time, but before the next open. A
   * session that closes as the next one opens keeps that instant.
   */
  public Instant finalAt(LocalDate date) {
    Instant close = calendar.closingTime(date);
    Instant settled = close.plus(settle);
    Instant nextOpen =
        calendar.session(date.plusDays(1)).map(MarketCalendar.Session::open).orElse(Instant.MAX);
    if (settled.isBefore(nextOpen)) {
      return settled;
    }
    return close.equals(nextOpen) && calendar.session(date).isPresent()
        ? close
        : nextOpen.minusMillis(1);
  }

  /** The date whose observation an instant counts towards. It need not have a session. */
  public LocalDate dateOf(Instant time) {
    LocalDate date = LocalDate.ofInstant(time, calendar.zone()).minusDays(1);
    while (finalAt(date).isBefore(time)) {
      date = date.plusDays(1);
    }
    return date;
  }

  /** The time of the first nowcast, or the first end of a date, after an instant. */
  public Instant dueAfter(Instant time) {
    LocalDate date = dateOf(time.plusNanos(1));
    return calendar
        .session(date)
        .filter(session -> !interval.isZero())
        .map(session -> session.endOfInterval(time, interval))
        .filter(next -> !next.isAfter(calendar.closingTime(date)))
        .orElseGet(() -> finalAt(date));
  }

  /**
   * Where an event sorts. One that names its session sorts at that session's end, whenever it was
   * sent.
   */
  public Instant orderTime(MarketEvent event) {
    if (event instanceof MarketEvent.SessionClose close) {
      return finalAt(close.date());
    }
    return event instanceof MarketEvent.RealizedReport report
        ? finalAt(report.date())
        : event.time();
  }

  /**
   * Breaks ties of {@link #orderTime}. Events of equal time and rank keep their order of arrival.
   */
  public static int rank(MarketEvent event) {
    if (event instanceof MarketEvent.RateReport) {
      return 0;
    } else if (event instanceof MarketEvent.Tick) {
      return 1;
    } else if (event instanceof MarketEvent.ImpliedReport) {
      return 2;
    } else if (event instanceof MarketEvent.OptionQuotes) {
      return 3;
    }
    return event instanceof MarketEvent.SessionClose ? 4 : 5;
  }

  /** The order in which a {@link Sequencer} takes events. */
  public Comparator<MarketEvent> order() {
    return Comparator.comparing(this::orderTime).thenComparingInt(SequencerSettings::rank);
  }

  private static void requireWithin(Duration value, Duration least, String name) {
    if (value.compareTo(least) < 0 || value.compareTo(LONGEST) > 0) {
      throw new InvalidInputException(
          name
              + " must be from "
              + least.toSeconds()
              + " s to "
              + LONGEST.toHours()
              + " h, not "
              + value.toString().substring(2).toLowerCase(Locale.ROOT));
    }
  }
}

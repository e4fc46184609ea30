package io.vrpmon.internal.replay.inputs.daily;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.replay.inputs.series.Holidays;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;

/** A calendar with the holidays that a daily file shows, for a market whose own are not known. */
record FileCalendar(MarketCalendar hours, NavigableSet<LocalDate> closures)
    implements MarketCalendar {
  /** Lunar New Year closes some exchanges for eight weekdays. A longer pause is missing data. */
  private static final int MAX_HOLIDAY_SESSIONS = 10;

  /**
   * It takes this many prices on holidays to overrule the calendar, since one or two may be a
   * vendor's slip.
   */
  private static final int MIN_ODD_SESSIONS = 3;

  /** At least this many gaps, if they are regular, are taken for another country's holidays. */
  private static final int MIN_GAPS = 10;

  private static final double MIN_GAPS_A_YEAR = 2;

  /**
   * The calendar that the file shows; empty if the given calendar fits it.
   *
   * @param traded the dates on which the file shows that the market was open
   */
  static Optional<FileCalendar> shownBy(
      NavigableSet<LocalDate> traded, MarketCalendar given, Holidays holidays) {
    NavigableSet<LocalDate> closures = new TreeSet<>();
    int gaps = 0;
    for (LocalDate date : traded) {
      LocalDate next = Objects.requireNonNullElse(traded.higher(date), date.plusDays(1));
      List<LocalDate> skipped =
          date.plusDays(1).datesUntil(next).filter(day -> given.session(day).isPresent()).toList();
      if (!skipped.isEmpty() && skipped.size() <= MAX_HOLIDAY_SESSIONS) {
        closures.addAll(skipped);
        gaps++;
      }
    }
    long odd = traded.stream().filter(date -> given.session(date).isEmpty()).count();
    double years = (double) traded.size() / Units.SESSIONS_PER_YEAR;
    boolean replaced =
        switch (holidays) {
          case KNOWN -> false;
          case UNKNOWN -> true;
          case ASSUMED ->
              odd >= MIN_ODD_SESSIONS || gaps >= Math.max(MIN_GAPS, MIN_GAPS_A_YEAR * years);
        };
    return replaced && gaps > 0 ? Optional.of(new FileCalendar(given, closures)) : Optional.empty();
  }

  @Override
  public ZoneId zone() {
    return hours.zone();
  }

  @Override
  public Optional<Session> session(LocalDate date) {
    return closures.contains(date) ? Optional.empty() : hours.session(date);
  }

  @Override
  public boolean isRoundTheClock() {
    return hours.isRoundTheClock();
  }

  /** The file shows the holidays of all its years. */
  @Override
  public Optional<String> unknownHolidays(LocalDate from, LocalDate to) {
    return Optional.empty();
  }

  @Override
  public Instant closingTime(LocalDate date) {
    return hours.closingTime(date);
  }
}

package io.vrpmon.internal.replay.inputs.daily;

import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.replay.inputs.series.Holidays;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.EnumSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * A calendar with the holidays that a daily file shows, for a market whose own are not known.
 *
 * @param years the sessions a year, from each date on
 */
record FileCalendar(
    MarketCalendar hours,
    NavigableSet<LocalDate> traded,
    NavigableSet<LocalDate> closures,
    NavigableMap<LocalDate, Integer> years)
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

  /** A market trades every day if the file's first four weeks lack at most two dates. */
  private static final int FIRST_DAYS = 28;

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
    return replaced && (gaps > 0 || tradesEveryDay(traded))
        ? Optional.of(new FileCalendar(given, traded, closures, yearsOf(traded, given, closures)))
        : Optional.empty();
  }

  private static boolean tradesEveryDay(NavigableSet<LocalDate> traded) {
    return !traded.isEmpty()
        && traded.headSet(traded.first().plusDays(FIRST_DAYS)).size() >= FIRST_DAYS - 2;
  }

  /**
   * On each anniversary of the first date, the mean of the years so far. No later row can change
   * it, and a long gap in the data counts as the sessions that it should have had.
   */
  private static NavigableMap<LocalDate, Integer> yearsOf(
      NavigableSet<LocalDate> traded, MarketCalendar given, Set<LocalDate> closures) {
    LocalDate first = traded.first();
    NavigableMap<LocalDate, Integer> years = new TreeMap<>();
    years.put(
        LocalDate.MIN,
        tradesEveryDay(traded) ? (int) Units.DAYS_PER_YEAR : given.sessionsPerYear(first));
    double sessions = 0;
    for (int count = 1; !first.plusYears(count).isAfter(traded.last()); count++) {
      sessions +=
          first
              .plusYears(count - 1L)
              .datesUntil(first.plusYears(count))
              .filter(
                  day ->
                      traded.contains(day)
                          || (given.session(day).isPresent() && !closures.contains(day)))
              .count();
      int mean = (int) Math.round(sessions / count);
      years.put(
          first.plusYears(count),
          Math.max(Units.MIN_SESSIONS_PER_YEAR, Math.min((int) Units.DAYS_PER_YEAR, mean)));
    }
    return years;
  }

  @Override
  public Set<DayOfWeek> tradingDays() {
    return sessionsPerYear(LocalDate.MIN) == Units.DAYS_PER_YEAR
        ? EnumSet.allOf(DayOfWeek.class)
        : hours.tradingDays();
  }

  @Override
  public int sessionsPerYear(LocalDate date) {
    return requireNonNull(years.floorEntry(date)).getValue();
  }

  @Override
  public ZoneId zone() {
    return hours.zone();
  }

  @Override
  public Optional<Session> session(LocalDate date) {
    if (closures.contains(date)) {
      return Optional.empty();
    }
    Optional<Session> usual = hours.session(date);
    return usual.isPresent() || !(traded.contains(date) || tradingDays().size() == 7)
        ? usual
        : Optional.of(new Session(date, date.atStartOfDay(zone()).toInstant(), closingTime(date)));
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

package io.vrpmon.internal.model.market.calendar;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.calendar.CalendarBuilder.SpecialDays;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** Regular hours on given weekdays, less holidays and early closes. Immutable. */
public final class ExchangeCalendar implements MarketCalendar {
  public static final Set<DayOfWeek> MONDAY_TO_FRIDAY =
      Collections.unmodifiableSet(EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY));

  /** Each has a file of its name beside this class. Exchanges go by their ISO 10383 codes. */
  public static final List<String> CODES =
      List.of(
          "XNYS", "XEUR", "XLON", "XETR", "XSWX", "XPAR", "XTKS", "XHKG", "XASX", "XTSE", "CMES",
          "FX", "24X7");

  private static final Map<String, ExchangeCalendar> BUILT_IN = new ConcurrentHashMap<>();

  /** Bad records can name any year, so the cache is emptied when it has this many. */
  private static final int MAX_CACHED_YEARS = 500;

  private final CalendarBuilder parts;
  private final ZoneId zone;

  /** For each year asked about, the hours of its special days; empty on those that are closed. */
  private final Map<Integer, Map<LocalDate, Optional<TradingHours>>> years =
      new ConcurrentHashMap<>();

  private ExchangeCalendar(CalendarBuilder parts) {
    if (parts.zone == null || !parts.hoursFrom.containsKey(LocalDate.MIN)) {
      throw new InvalidInputException(
          parts.name + ": needs the lines zone and hours, or a first line like extends XLON");
    }
    if (parts.days.isEmpty()) {
      throw new InvalidInputException(parts.name + ": needs at least one trading day a week");
    }
    this.parts = parts;
    zone = parts.zone;
  }

  /**
   * A market with no holidays. If it does not open before it closes, it opens the evening before.
   */
  public static ExchangeCalendar of(
      ZoneId zone, LocalTime open, LocalTime close, Set<DayOfWeek> tradingDays) {
    return of(zone, List.of(open, close), tradingDays);
  }

  /** The same, from the open and the close, or those with a break's start and end between them. */
  public static ExchangeCalendar of(
      ZoneId zone, List<LocalTime> times, Set<DayOfWeek> tradingDays) {
    int[] seconds = times.stream().mapToInt(LocalTime::toSecondOfDay).toArray();
    return of(zone, TradingHours.of(seconds), tradingDays);
  }

  /**
   * The calendar of one of the {@link #CODES}, in any letter case, or of a zone with weekday hours
   * such as {@code Asia/Seoul,09:00-15:30} or {@code Asia/Shanghai,09:30-11:30,13:00-15:00}.
   */
  public static ExchangeCalendar named(String name) {
    List<String> words = List.of(name.strip().split("\\s*,\\s*", -1));
    if (words.size() == 1) {
      return builtIn(words.get(0));
    }
    try {
      TradingHours hours = TradingHours.parse(words.subList(1, words.size()));
      // A market that trades from midnight to midnight has no weekend either.
      boolean endless = words.get(words.size() - 1).matches("0?0:00 ?- ?24:00");
      return of(
          ZoneId.of(words.get(0)),
          hours,
          endless ? EnumSet.allOf(DayOfWeek.class) : MONDAY_TO_FRIDAY);
    } catch (DateTimeException | InvalidInputException e) {
      throw new InvalidInputException("market '" + name.strip() + "': " + e.getMessage(), e);
    }
  }

  /** Reads the text of a calendar file. Messages call it by the given name. */
  public static ExchangeCalendar parse(String name, String text) {
    return new ExchangeCalendar(new CalendarBuilder(name).read(text));
  }

  public ExchangeCalendar withClosures(Collection<LocalDate> dates) {
    CalendarBuilder amended = parts.copy();
    amended.specialDays.add(new SpecialDays(DateRule.of(dates), true, null));
    return new ExchangeCalendar(amended);
  }

  public ExchangeCalendar withEarlyCloses(Map<LocalDate, LocalTime> closes) {
    CalendarBuilder amended = parts.copy();
    new TreeMap<>(closes)
        .forEach(
            (date, time) -> {
              if (!usualHours(date).includes(time)) {
                throw new InvalidInputException(
                    "the early close of %s at %s is outside the hours %s"
                        .formatted(date, time, usualHours(date)));
              }
              amended.specialDays.add(new SpecialDays(DateRule.of(List.of(date)), false, time));
            });
    return new ExchangeCalendar(amended);
  }

  @Override
  public ZoneId zone() {
    return zone;
  }

  @Override
  public Optional<Session> session(LocalDate date) {
    return hours(date).map(hours -> hours.on(date, zone));
  }

  @Override
  public Instant closingTime(LocalDate date) {
    return hours(date).orElseGet(() -> usualHours(date)).closeOn(date, zone);
  }

  @Override
  public boolean isRoundTheClock() {
    return usualHours(LocalDate.MAX).on(LocalDate.EPOCH, zone).isRoundTheClock();
  }

  @Override
  public Set<DayOfWeek> tradingDays() {
    return Collections.unmodifiableSet(parts.days);
  }

  /** A calendar that states no number has the holidays of New York, unless it trades every day. */
  @Override
  public int sessionsPerYear(LocalDate date) {
    if (parts.sessionsPerYear > 0) {
      return parts.sessionsPerYear;
    }
    int days = parts.days.size();
    return (int) Math.round(days == 7 ? Units.DAYS_PER_YEAR : Units.SESSIONS_PER_YEAR * days / 5);
  }

  @Override
  public Optional<String> unknownHolidays(LocalDate from, LocalDate to) {
    if (from.getYear() >= parts.firstKnownYear && to.getYear() <= parts.lastKnownYear) {
      return Optional.empty();
    }
    int year = to.getYear() > parts.lastKnownYear ? to.getYear() : from.getYear();
    return Optional.of(
        "the calendar %s knows the holidays of %s to %s, so some of %s may be missing; see docs/calendars.md to add them"
            .formatted(parts.name, parts.firstKnownYear, parts.lastKnownYear, year));
  }

  static ExchangeCalendar builtIn(String name) {
    String code = name.toUpperCase(Locale.ROOT);
    if (!CODES.contains(code)) {
      throw new InvalidInputException(
          "unknown market '%s'; give %s, a .calendar file, or a zone and hours such as Asia/Seoul,09:00-15:30"
              .formatted(name, String.join(", ", CODES)));
    }
    return BUILT_IN.computeIfAbsent(code, ExchangeCalendar::load);
  }

  /** Callers must not change them. */
  CalendarBuilder parts() {
    return parts;
  }

  private static ExchangeCalendar of(ZoneId zone, TradingHours hours, Set<DayOfWeek> tradingDays) {
    var parts = new CalendarBuilder("a market");
    parts.zone = zone;
    parts.hoursFrom.put(LocalDate.MIN, hours);
    parts.days.clear();
    parts.days.addAll(tradingDays);
    return new ExchangeCalendar(parts);
  }

  private static ExchangeCalendar load(String code) {
    try (InputStream file = ExchangeCalendar.class.getResourceAsStream(code + ".calendar")) {
      return parse(code, new String(requireNonNull(file, code).readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Optional<TradingHours> hours(LocalDate date) {
    if (years.size() >= MAX_CACHED_YEARS) {
      years.clear();
    }
    return hours(date, years.computeIfAbsent(date.getYear(), this::specialDaysOf));
  }

  private Optional<TradingHours> hours(
      LocalDate date, Map<LocalDate, Optional<TradingHours>> specialDays) {
    boolean trades = parts.days.contains(date.getDayOfWeek());
    return specialDays.getOrDefault(
        date, trades ? Optional.of(usualHours(date)) : Optional.empty());
  }

  private Map<LocalDate, Optional<TradingHours>> specialDaysOf(int year) {
    Map<LocalDate, Optional<TradingHours>> special = new HashMap<>();
    for (SpecialDays line : parts.specialDays) {
      LocalTime earlyClose = line.earlyClose();
      for (LocalDate date : line.dates().datesIn(year).toList()) {
        TradingHours usual = usualHours(date);
        if (earlyClose == null) {
          special.put(date, line.closed() ? Optional.empty() : Optional.of(usual));
        } else if (hours(date, special).isPresent() && usual.includes(earlyClose)) {
          special.put(date, Optional.of(usual.closingAt(earlyClose)));
        }
      }
    }
    return special;
  }

  private TradingHours usualHours(LocalDate date) {
    return requireNonNull(parts.hoursFrom.floorEntry(date)).getValue();
  }
}

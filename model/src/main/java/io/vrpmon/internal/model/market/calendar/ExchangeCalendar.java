package io.vrpmon.internal.model.market.calendar;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Regular hours on given weekdays, less holidays and early closes. Immutable. */
public final class ExchangeCalendar implements MarketCalendar {
  public static final Set<DayOfWeek> MONDAY_TO_FRIDAY =
      Collections.unmodifiableSet(EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY));

  private static final Pattern ZONE_AND_HOURS =
      Pattern.compile("([^,]+),\\s*(\\d\\d:\\d\\d)-(\\d\\d:\\d\\d)");

  private final ZoneId zone;
  private final LocalTime open;
  private final LocalTime close;
  private final Predicate<LocalDate> closed;
  private final Function<LocalDate, Optional<LocalTime>> earlyClose;

  private ExchangeCalendar(
      ZoneId zone,
      LocalTime open,
      LocalTime close,
      Predicate<LocalDate> closed,
      Function<LocalDate, Optional<LocalTime>> earlyClose) {
    this.zone = zone;
    this.open = open;
    this.close = close;
    this.closed = closed;
    this.earlyClose = earlyClose;
  }

  /** A market with no holidays. A session lies within one local day. */
  public static ExchangeCalendar of(
      ZoneId zone, LocalTime open, LocalTime close, Set<DayOfWeek> tradingDays) {
    if (!open.isBefore(close)) {
      throw new InvalidInputException(
          "a market must open before it closes on the same day, not " + open + "-" + close);
    }
    if (tradingDays.isEmpty()) {
      throw new InvalidInputException("a market needs at least one trading day a week");
    }
    Set<DayOfWeek> days = EnumSet.copyOf(tradingDays);
    return new ExchangeCalendar(
        zone, open, close, date -> !days.contains(date.getDayOfWeek()), date -> Optional.empty());
  }

  /**
   * The calendar of XNYS or XEUR, in any letter case, or of a zone with weekday hours such as
   * Asia/Tokyo,09:00-15:30.
   */
  public static ExchangeCalendar named(String name) {
    return switch (name.strip().toUpperCase(Locale.ROOT)) {
      case "XNYS" ->
          described("America/New_York,09:30-16:00")
              .amended(HolidayRules::newYorkHoliday, HolidayRules::newYorkEarlyClose);
      // The hours of the indices and their options; Eurex's futures trade for longer.
      case "XEUR" ->
          described("Europe/Berlin,09:00-17:30")
              .amended(HolidayRules::eurexHoliday, date -> Optional.empty());
      default -> described(name.strip());
    };
  }

  public ExchangeCalendar withClosures(Collection<LocalDate> dates) {
    return amended(Set.copyOf(dates)::contains, date -> Optional.empty());
  }

  public ExchangeCalendar withEarlyCloses(Map<LocalDate, LocalTime> closes) {
    Map<LocalDate, LocalTime> sorted = new TreeMap<>(closes);
    sorted.forEach(
        (date, time) -> {
          if (!time.isAfter(open) || time.isAfter(close)) {
            throw new InvalidInputException(
                "the early close of "
                    + date
                    + " at "
                    + time
                    + " is outside the hours "
                    + open
                    + "-"
                    + close);
          }
        });
    return amended(date -> false, date -> Optional.ofNullable(sorted.get(date)));
  }

  @Override
  public ZoneId zone() {
    return zone;
  }

  @Override
  public Optional<Session> session(LocalDate date) {
    return closed.test(date)
        ? Optional.empty()
        : Optional.of(new Session(date, at(date, open), closingTime(date)));
  }

  @Override
  public Instant closingTime(LocalDate date) {
    return at(date, closed.test(date) ? close : earlyClose.apply(date).orElse(close));
  }

  private Instant at(LocalDate date, LocalTime time) {
    return date.atTime(time).atZone(zone).toInstant();
  }

  private ExchangeCalendar amended(
      Predicate<LocalDate> holiday, Function<LocalDate, Optional<LocalTime>> halfDay) {
    return new ExchangeCalendar(
        zone,
        open,
        close,
        closed.or(holiday),
        date -> halfDay.apply(date).or(() -> earlyClose.apply(date)));
  }

  private static ExchangeCalendar described(String text) {
    Matcher parts = ZONE_AND_HOURS.matcher(text);
    if (!parts.matches()) {
      throw new InvalidInputException(
          "unknown market '"
              + text
              + "'; give XNYS, XEUR, or a zone and hours such as Asia/Tokyo,09:00-15:30");
    }
    try {
      return of(
          ZoneId.of(parts.group(1).strip()),
          LocalTime.parse(parts.group(2)),
          LocalTime.parse(parts.group(3)),
          MONDAY_TO_FRIDAY);
    } catch (DateTimeException e) {
      throw new InvalidInputException("market '" + text + "': " + e.getMessage(), e);
    }
  }
}

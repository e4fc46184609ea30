package io.vrpmon.internal.app.config;

import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.replay.inputs.CalendarFile;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The {@code markets} section: calendars of the user's own, and closures added to the built-in
 * ones.
 */
final class Markets {
  private static final String DATE = "a date like 2025-01-09";

  private final Map<String, MarketCalendar> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private final Path folder;

  /** Calendar files with relative paths are looked for in the given folder. */
  Markets(Setting section, Path folder) {
    this.folder = folder;
    section
        .entries()
        .forEach((name, market) -> byName.put(name, market.checking(() -> calendar(name, market))));
  }

  MarketCalendar named(Setting choice) {
    return choice.checking(
        () ->
            byName.computeIfAbsent(
                choice.text("XNYS"), name -> CalendarFile.orNamed(name, folder)));
  }

  private MarketCalendar calendar(String name, Setting market) {
    market.only("zone", "open", "close", "break", "days", "closures", "early-closes");
    boolean own =
        Stream.of("zone", "open", "close", "break", "days")
            .anyMatch(key -> market.get(key).isGiven());
    Map<LocalDate, LocalTime> earlyCloses = new TreeMap<>();
    market
        .get("early-closes")
        .entries()
        .forEach(
            (date, time) ->
                earlyCloses.put(
                    Setting.text(time.place(), time.path(), date).parsed(LocalDate::parse, DATE),
                    time(time)));
    return (own ? ownHours(market) : CalendarFile.orNamed(name, folder))
        .withClosures(
            market.get("closures").list().stream()
                .map(date -> date.parsed(LocalDate::parse, DATE))
                .toList())
        .withEarlyCloses(earlyCloses);
  }

  private static ExchangeCalendar ownHours(Setting market) {
    Set<DayOfWeek> days =
        market.get("days").isGiven()
            ? market.get("days").list().stream()
                .map(
                    day ->
                        day.oneOf(
                            List.of(DayOfWeek.values()),
                            one -> one.name().substring(0, 3).toLowerCase(Locale.ROOT)))
                .collect(Collectors.toSet())
            : ExchangeCalendar.MONDAY_TO_FRIDAY;
    ZoneId zone = market.get("zone").parsed(ZoneId::of, "a zone like Asia/Tokyo");
    List<Setting> lunch = market.get("break").list();
    if (!lunch.isEmpty() && lunch.size() != 2) {
      throw market.get("break").fault("must be its start and end, like [11:30, 12:30]");
    }
    List<LocalTime> times =
        Stream.of(List.of(market.get("open")), lunch, List.of(market.get("close")))
            .flatMap(List::stream)
            .map(Markets::time)
            .toList();
    return ExchangeCalendar.of(zone, times, days);
  }

  private static LocalTime time(Setting time) {
    return time.parsed(
        text ->
            LocalTime.parse(text.replaceFirst("^(?=\\d:)", "0").replaceFirst("^24:00$", "00:00")),
        "a time like 09:30");
  }
}

package io.vrpmon.internal.model.market.calendar;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.market.calendar.MarketCalendar.Session;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each calendar against the table of the {@code exchange_calendars} project: the date, open, close
 * and break of every session. Where they differ, we follow the exchange:
 *
 * <ul>
 *   <li>XHKG was closed by storms on 1 and 8 September 2023, had longer breaks until March 2012,
 *       and has no afternoon on the eve of Lunar New Year.
 *   <li>XTKS broke at 11:00 until 18 November 2011, and until January 2009 traded only the mornings
 *       of each year's first and last sessions.
 *   <li>CMES pauses from 16:00 to 17:00.
 * </ul>
 */
class PublishedTablesTest {
  @ParameterizedTest
  @CsvSource({
    "XLON, ''",
    "XETR, ''",
    "XSWX, ''",
    "XPAR, ''",
    "XASX, ''",
    "XTSE, ''",
    "CMES, ''",
    "XHKG, 2005-02-08 2008-02-06 2011-02-02 2023-09-01 2023-09-08",
    "XTKS, 2005-01-04 2005-12-30 2006-01-04 2006-12-29 2007-01-04 2007-12-28 2008-01-04 2008-12-30 2009-01-05"
  })
  void everySessionFrom2005IsTheTables(String code, String explained) throws IOException {
    ExchangeCalendar calendar = ExchangeCalendar.named(code);
    NavigableMap<LocalDate, Session> table = table(code, calendar);

    List<String> differing =
        LocalDate.of(2005, 1, 1)
            .datesUntil(table.lastKey().plusDays(1))
            .filter(date -> !Objects.equals(table.get(date), calendar.session(date).orElse(null)))
            .map(LocalDate::toString)
            .toList();

    assertThat(table.tailMap(LocalDate.of(2005, 1, 1))).hasSizeGreaterThan(3_500);
    assertThat(String.join(" ", differing)).isEqualTo(explained);
  }

  private static NavigableMap<LocalDate, Session> table(String code, ExchangeCalendar calendar)
      throws IOException {
    var file = Prerequisites.data("calendars/" + code.toLowerCase(Locale.ROOT) + ".csv.gz");
    NavigableMap<LocalDate, Session> table = new TreeMap<>();
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      for (String line : new String(in.readAllBytes(), UTF_8).lines().skip(1).toList()) {
        LocalDate date = LocalDate.parse(line.substring(0, 10));
        List<Instant> times =
            Stream.of(line.split(",", -1))
                .skip(1)
                .filter(cell -> !cell.isBlank())
                .map(cell -> OffsetDateTime.parse(cell.replace(' ', 'T')).toInstant())
                .toList();
        Session listed =
            times.size() == 2
                ? new Session(date, times.get(0), times.get(1))
                : new Session(date, times.get(0), times.get(1), times.get(2), times.get(3));
        table.put(date, withTheExchangesHours(code, listed, calendar));
      }
    }
    return table;
  }

  /** The tables give today's lunch break to all years, and 24 hours to Globex. */
  private static Session withTheExchangesHours(
      String code, Session listed, ExchangeCalendar calendar) {
    LocalDate date = listed.date();
    if (code.equals("CMES")
        && listed.close().atZone(calendar.zone()).toLocalTime().equals(LocalTime.of(17, 0))) {
      return new Session(date, listed.open(), listed.close().minus(Duration.ofHours(1)));
    } else if (code.equals("XTKS") && date.isBefore(LocalDate.of(2011, 11, 21))) {
      return withBreakMoved(listed, -30, 0);
    } else if (code.equals("XHKG") && date.isBefore(LocalDate.of(2011, 3, 7))) {
      return withBreakMoved(listed, 30, 90);
    } else if (code.equals("XHKG") && date.isBefore(LocalDate.of(2012, 3, 5))) {
      return withBreakMoved(listed, 0, 30);
    }
    return listed;
  }

  private static Session withBreakMoved(Session listed, int startMinutes, int endMinutes) {
    return listed.breakStart().equals(listed.breakEnd())
        ? listed
        : new Session(
            listed.date(),
            listed.open(),
            listed.close(),
            listed.breakStart().plus(Duration.ofMinutes(startMinutes)),
            listed.breakEnd().plus(Duration.ofMinutes(endMinutes)));
  }
}

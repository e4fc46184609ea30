package io.vrpmon.internal.model.market.calendar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExchangeCalendarTest {
  private static final ExchangeCalendar NEW_YORK = ExchangeCalendar.named("xnys");

  @Test
  void newYorkSessionsAreExactlyTheDaysOnWhichTheIndexClosed() throws IOException {
    List<LocalDate> traded =
        Files.readAllLines(Prerequisites.data("as-published/GSPC.csv")).stream()
            .skip(1)
            .map(line -> LocalDate.parse(line.substring(0, 10)))
            .toList();

    assertThat(
            traded
                .get(0)
                .datesUntil(traded.get(traded.size() - 1).plusDays(1))
                .filter(date -> NEW_YORK.session(date).isPresent()))
        .hasSizeGreaterThan(7000)
        .isEqualTo(traded);
  }

  @ParameterizedTest
  @CsvSource({
    "XNYS, 2020-03-06, 14:30, 21:00", "XNYS, 2020-03-09, 13:30, 20:00",
        "XNYS, 2019-11-29, 14:30, 18:00",
    "XNYS, 2019-07-03, 13:30, 17:00", "XNYS, 2002-07-03, 13:30, 20:00",
        "XNYS, 2002-07-05, 13:30, 17:00",
    "XNYS, 2021-12-31, 14:30, 21:00", "XEUR, 2020-03-27, 08:00, 16:30",
        "XEUR, 2020-03-30, 07:00, 15:30",
    "'Asia/Tokyo,09:00-15:30', 2025-01-06, 00:00, 06:30"
  })
  void hoursFollowDaylightSavingAndEarlyCloses(
      String market, LocalDate date, LocalTime open, LocalTime close) {
    assertThat(ExchangeCalendar.named(market).session(date))
        .contains(
            new MarketCalendar.Session(
                date,
                date.atTime(open).toInstant(ZoneOffset.UTC),
                date.atTime(close).toInstant(ZoneOffset.UTC)));
  }

  @ParameterizedTest
  @CsvSource({
    "XNYS, 2022-06-20",
    "XNYS, 2021-12-24",
    "XNYS, 2025-01-09",
    "XNYS, 2038-04-23",
    "XEUR, 2024-04-01",
    "XEUR, 2024-05-01",
    "XEUR, 2024-12-31",
    "XEUR, 2049-04-16"
  })
  void holidaysHaveNoSession(String market, LocalDate date) {
    assertThat(ExchangeCalendar.named(market).session(date)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "CMES, 2024-03-11, 2024-03-10T22:00:00Z, 2024-03-11T21:00:00Z",
    "FX, 2024-11-04, 2024-11-03T22:00:00Z, 2024-11-04T22:00:00Z",
    "24x7, 2024-03-31, 2024-03-31T00:00:00Z, 2024-04-01T00:00:00Z",
    "'UTC,18:00-02:00', 2024-03-12, 2024-03-11T18:00:00Z, 2024-03-12T02:00:00Z"
  })
  void aSessionMayCrossMidnight(String market, LocalDate date, Instant open, Instant close) {
    ExchangeCalendar calendar = ExchangeCalendar.named(market);

    assertThat(calendar.session(date)).contains(new MarketCalendar.Session(date, open, close));
    assertThat(calendar.dateAt(open.plusNanos(1))).isEqualTo(date);
    assertThat(calendar.dateAt(close)).isEqualTo(date);
    assertThat(calendar.dateAt(open.minusNanos(1))).isEqualTo(date.minusDays(1));
  }

  @Test
  void theTradingClockStandsStillAtLunch() {
    var day =
        ExchangeCalendar.named("UTC, 9:00-11:30, 12:30-15:00")
            .session(LocalDate.EPOCH)
            .orElseThrow();
    Instant noon = Instant.parse("1970-01-01T12:00:00Z");
    Instant one = noon.plusSeconds(3_600);

    assertThat(day.isTrading(noon)).isFalse();
    assertThat(Duration.ofNanos(day.tradingNanos(noon))).hasMinutes(150);
    assertThat(Duration.ofNanos(day.tradingNanos(one))).hasMinutes(180);
    assertThat(day.atTradingNanos(day.tradingNanos(one))).isEqualTo(one);
    assertThat(day.before(one, Duration.ofMinutes(45))).isEqualTo("1970-01-01T11:15:00Z");
  }

  @Test
  void eachMarketsYearIsTheMeanOfItsSessionsOverTwentyYears() {
    LocalDate end = LocalDate.of(2026, 1, 1);
    for (String code : ExchangeCalendar.CODES) {
      ExchangeCalendar calendar = ExchangeCalendar.named(code);
      long sessions =
          end.minusYears(20)
              .datesUntil(end)
              .filter(day -> calendar.session(day).isPresent())
              .count();

      assertThat(sessions / 20.0).as(code).isCloseTo(calendar.sessionsPerYear(end), within(0.75));
    }
  }

  @Test
  void aUsersCalendarStatesItsYearOrTakesItFromItsWeek() {
    Function<String, Integer> year =
        lines ->
            ExchangeCalendar.parse("own", "extends XTKS\n" + lines)
                .sessionsPerYear(LocalDate.EPOCH);

    assertThat(year.apply("closed 2030-01-15")).isEqualTo(245);
    assertThat(year.apply("sessions 240")).isEqualTo(240);
    assertThat(year.apply("days mon tue wed thu fri sat")).isEqualTo(302);
    assertThat(ExchangeCalendar.named("UTC,00:00-24:00").sessionsPerYear(LocalDate.EPOCH))
        .isEqualTo(365);
    assertThatThrownBy(() -> year.apply("sessions 400"))
        .hasMessageContaining("own:2: sessions a year");
  }

  @Test
  void usersAddClosuresAndEarlyCloses() {
    LocalDate shut = LocalDate.of(2030, 3, 5);
    LocalDate half = shut.plusDays(1);
    ExchangeCalendar amended =
        NEW_YORK.withClosures(List.of(shut)).withEarlyCloses(Map.of(half, LocalTime.NOON));

    assertThat(NEW_YORK.session(shut)).isPresent();
    assertThat(amended.session(shut)).isEmpty();
    assertThat(amended.closingTime(half)).isEqualTo("2030-03-06T17:00:00Z");
    assertThatThrownBy(() -> NEW_YORK.withEarlyCloses(Map.of(half, LocalTime.of(9, 0))))
        .hasMessageContaining("outside the hours");
  }

  @ParameterizedTest
  @CsvSource({
    "XKRX, give XNYS",
    "'Mars/Olympus,09:00-17:00', Mars/Olympus",
    "'UTC,09:00-25:00', is not a time"
  })
  void aBadMarketIsRefusedWithItsCause(String market, String cause) {
    assertThatThrownBy(() -> ExchangeCalendar.named(market))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }
}

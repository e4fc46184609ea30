package io.vrpmon.internal.replay.inputs.daily;

import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.replay.inputs.series.Holidays;
import java.time.LocalDate;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FileCalendarTest {
  private static final LocalDate FIRST = LocalDate.of(2010, 1, 4);

  private static MarketCalendar shownBy(String market, int years) {
    MarketCalendar real = ExchangeCalendar.named(market);
    NavigableSet<LocalDate> traded =
        FIRST
            .datesUntil(FIRST.plusYears(years).plusDays(9))
            .filter(date -> real.session(date).isPresent())
            .collect(Collectors.toCollection(TreeSet::new));
    return FileCalendar.shownBy(traded, ExchangeCalendar.named("XNYS"), Holidays.ASSUMED)
        .orElseThrow();
  }

  @Test
  void aYearsSessionsComeFromEarlierDatesAlone() {
    MarketCalendar whole = shownBy("XTKS", 9);

    assertThat(whole.sessionsPerYear(FIRST.plusMonths(11))).isEqualTo(252);
    assertThat(whole.sessionsPerYear(FIRST.plusYears(9))).isBetween(245, 246);
    assertThat(whole.sessionsPerYear(FIRST.plusYears(2)))
        .isEqualTo(shownBy("XTKS", 2).sessionsPerYear(FIRST.plusYears(2)));
  }

  @Test
  void aDateWithAPriceIsASessionThoughNewYorkWasShut() {
    assertThat(shownBy("XTKS", 2).session(LocalDate.of(2011, 7, 4))).isPresent();
  }

  @Test
  void aPriceOnEveryDayShowsAMarketThatNeverCloses() {
    MarketCalendar calendar = shownBy("24X7", 3);

    assertThat(Stream.of(FIRST, FIRST.plusYears(3)).map(calendar::sessionsPerYear))
        .containsOnly(365);
    assertThat(calendar.tradingDays()).hasSize(7);
  }
}

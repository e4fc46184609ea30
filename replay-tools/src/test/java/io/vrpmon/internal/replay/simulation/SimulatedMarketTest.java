package io.vrpmon.internal.replay.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.sequencing.Rejection;
import io.vrpmon.internal.model.market.sequencing.Sequencer;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SimulatedMarketTest {
  private static final ExchangeCalendar CALENDAR = ExchangeCalendar.named("XNYS");
  private static final SequencerSettings SETTINGS =
      SequencerSettings.of(CALENDAR).withInterval(Duration.ZERO);
  private static final LocalDate START = LocalDate.of(2024, 11, 26);

  @Test
  void theChainsPriceTheSameVarianceAndSkewnessAsTheIndices() {
    List<MarketEvent> events = sessions(4, 1);
    List<Observation> quoted =
        observe(SETTINGS.withImpliedSource(SequencerSettings.Source.OWN), events);
    List<Observation> indexed =
        observe(
            SETTINGS,
            events.stream().filter(event -> !(event instanceof MarketEvent.OptionQuotes)).toList());

    for (int day = 0; day < 4; day++) {
      Observation own = quoted.get(day);
      Observation vendor = indexed.get(day);
      assertThat(own.implied())
          .extracting(ImpliedVariance::days)
          .containsExactly(30.0, 91.0, 184.0, 366.0);
      assertThat(own.implied().get(0).variance())
          .isNotEqualTo(vendor.implied().get(0).variance())
          .isCloseTo(vendor.implied().get(0).variance(), withinPercentage(2));
      assertThat(own.cumulants()).extracting(Cumulants::days).containsExactly(30.0, 61.0, 91.0);
      assertThat(own.cumulants().get(0).third())
          .isCloseTo(vendor.cumulants().get(0).third(), withinPercentage(25));
      assertThat(own.options()).hasSizeGreaterThan(10);
    }
    assertThat(observe(SETTINGS, events))
        .extracting(Observation::implied)
        .isEqualTo(indexed.stream().map(Observation::implied).toList());
  }

  @Test
  void theThirdSessionCrashesAndASeedFixesEverything() {
    List<MarketEvent> events = sessions(3, 7);
    Observation crash = observe(SETTINGS, events).get(2);

    assertThat(crash.logReturn()).isLessThan(-0.02);
    assertThat(crash.realized().jumpStatistic()).isGreaterThan(4);
    assertThat(events).isEqualTo(sessions(3, 7)).isNotEqualTo(sessions(3, 8));
  }

  @Test
  void overYearsOptionsCostMoreThanTheVarianceThatFollows() {
    SimulatedMarket market = new SimulatedMarket(CALENDAR, START, 1);
    List<Observation> days =
        observe(
            SETTINGS,
            Stream.generate(market::nextDailyReport).limit(1000).flatMap(List::stream).toList());
    double realized =
        days.stream()
            .skip(1)
            .mapToDouble(day -> 252 * day.logReturn() * day.logReturn())
            .average()
            .orElseThrow();
    double implied =
        days.stream().mapToDouble(day -> day.implied().get(0).variance()).average().orElseThrow();

    assertThat(Math.sqrt(realized)).isBetween(0.12, 0.24);
    assertThat(implied / realized).isBetween(1.05, 2.0);
  }

  private static List<MarketEvent> sessions(int count, long seed) {
    return Stream.generate(new SimulatedMarket(CALENDAR, START, seed)::nextSession)
        .limit(count)
        .flatMap(List::stream)
        .toList();
  }

  private static List<Observation> observe(SequencerSettings settings, List<MarketEvent> events) {
    List<Observation> observations = new ArrayList<>();
    Sequencer.run(
        settings,
        events.iterator(),
        List.of(),
        new Sequencer.Listener() {
          @Override
          public void entry(JournalEntry entry) {
            observations.add((Observation) entry);
          }

          @Override
          public void rejected(Rejection rejection) {
            throw new AssertionError(rejection.reason());
          }
        });
    return observations;
  }
}

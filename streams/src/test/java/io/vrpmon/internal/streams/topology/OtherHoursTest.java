package io.vrpmon.internal.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar.Session;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Markets that trade overnight, break for lunch or never close, in the sessions either side of
 * America's two changes of daylight saving. The price zigzags by a fixed step every five minutes of
 * trading, so each session's measures are known.
 */
class OtherHoursTest {
  private static final double STEP = 1e-3;
  private static final Duration BAR = Duration.ofMinutes(5);

  @ParameterizedTest
  @CsvSource({
    "CMES, 2024-03-08, 23",
    "CMES, 2024-11-01, 23",
    "FX, 2024-11-01, 24",
    "24X7, 2024-03-09, 24",
    "24X7, 2024-11-02, 24",
    "XHKG, 2024-03-08, 5.5",
    "'America/New_York,09:00-11:30,12:30-15:00', 2024-03-08, 5",
    "'America/New_York,09:00-11:30,12:30-15:00', 2024-11-01, 5"
  })
  void theServiceAndReplayAgreeAndMeasureTheTradingHours(
      String market, LocalDate first, double hours) {
    ExchangeCalendar calendar = ExchangeCalendar.named(market);
    List<Session> sessions =
        Stream.iterate(first, date -> date.plusDays(1))
            .flatMap(date -> calendar.session(date).stream())
            .limit(2)
            .toList();
    var settings =
        new SymbolSettings(
            Set.of(Topic.TICKS, Topic.IMPLIED),
            Duration.ofSeconds(2),
            Duration.ofSeconds(10),
            SequencerSettings.of(calendar).withInterval(Duration.ofMinutes(20)),
            Scenario.SETTINGS.monitor());
    List<MarketEvent> events = zigzag(sessions);
    List<JournalEntry> replayed = Scenario.journal(settings, events);

    try (var rig = new Rig(settings)) {
      events.subList(0, events.size() / 2).forEach(rig::send);
      rig.restart();
      events.subList(events.size() / 2, events.size()).forEach(rig::send);
      rig.complete(sessions.get(1).date());

      assertThat(rig.rejects()).isEmpty();
      assertThat(rig.journal()).isEqualTo(replayed);
      assertThat(rig.outputs()).isEqualTo(Scenario.outputs(settings, replayed));
    }
    List<Observation> seen = replayed.stream().map(Observation.class::cast).toList();
    List<Observation> finals = seen.stream().filter(Observation::isFinal).toList();
    assertThat(finals)
        .extracting(Observation::date)
        .isEqualTo(sessions.stream().map(Session::date).toList());
    for (Observation closed : finals) {
      assertThat(closed.realized().variance() * Units.SESSION / (STEP * STEP))
          .isCloseTo(12 * hours, within(1e-6));
      assertThat(closed.realized().bipower()).isPositive();
    }
    assertThat(seen).allMatch(observation -> observation.stale().isEmpty());
    assertThat(seen)
        .filteredOn(observation -> !observation.isFinal())
        .hasSizeGreaterThanOrEqualTo(2 * (int) (3 * hours - 1))
        .allMatch(
            nowcast -> calendar.session(nowcast.date()).orElseThrow().isTrading(nowcast.time()));
  }

  /** The index is read only every half hour of trading, so it would go stale over a lunch hour. */
  private static List<MarketEvent> zigzag(List<Session> sessions) {
    List<MarketEvent> events = new ArrayList<>();
    double price = 100;
    for (Session session : sessions) {
      Instant opening = session.open().plusMillis(1);
      events.add(Scenario.tick(opening, price));
      events.add(Scenario.implied(opening, 0.04));
      long bars = session.tradingNanos(session.close()) / BAR.toNanos();
      for (long bar = 1; bar <= bars; bar++) {
        Instant time = session.atTradingNanos(bar * BAR.toNanos());
        price *= Math.exp(bar % 2 == 0 ? STEP : -STEP);
        events.add(Scenario.tick(time, price));
        if (bar % 6 == 0) {
          events.add(Scenario.implied(time, 0.04));
        }
        if (session.isInBreak(time.plus(BAR))) {
          events.add(Scenario.tick(time.plus(BAR), 1.002 * price));
        }
      }
    }
    return events;
  }
}

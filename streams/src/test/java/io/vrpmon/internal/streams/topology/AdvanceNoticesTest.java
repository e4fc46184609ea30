package io.vrpmon.internal.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.schemas.EventTime;
import io.vrpmon.schemas.PriceAdjustment;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.ScheduledEvents;
import io.vrpmon.schemas.Topic;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class AdvanceNoticesTest {
  private static final LocalDate WEDNESDAY = Scenario.session(2).date();
  private static final List<MarketEvent> EVENTS = Scenario.sessions(4);

  private static ScheduledEvents earnings(LocalDate date, String time) {
    return new ScheduledEvents(Rig.SYMBOL, "Earnings", List.of(new EventTime(date, time)));
  }

  private static List<Observation> observations(Rig rig) {
    return rig.journal().stream().map(Observation.class::cast).toList();
  }

  /** Prices from Wednesday on are a quarter of what they were. */
  private static MarketEvent split(MarketEvent event) {
    double ratio = event.time().isBefore(Scenario.session(2).open()) ? 1 : 4;
    if (event instanceof MarketEvent.SessionClose close) {
      return new MarketEvent.SessionClose(
          close.time(), close.date(), close.price() / ratio, Double.NaN);
    }
    return event instanceof MarketEvent.Tick tick
        ? Scenario.tick(tick.time(), tick.price() / ratio)
        : event;
  }

  @Test
  void aSplitLeavesNoReturnAndAnEventReachesTheOutputsAsInAReplay() {
    try (var rig = new Rig(Scenario.SETTINGS)) {
      rig.send(Topic.EVENTS, earnings(WEDNESDAY.minusDays(1), "after-close"));
      rig.send(Topic.ADJUSTMENTS, new PriceAdjustment(Rig.SYMBOL, WEDNESDAY, 4.0, 0.0, 0.0));
      EVENTS.subList(0, EVENTS.size() / 3).forEach(event -> rig.send(split(event)));
      rig.restart();
      EVENTS.subList(EVENTS.size() / 3, EVENTS.size()).forEach(event -> rig.send(split(event)));
      rig.complete(Scenario.session(3).date());

      List<JournalEntry> unsplit = Scenario.journal(Scenario.SETTINGS, EVENTS);
      List<Observation> seen = observations(rig);
      assertThat(rig.rejects()).isEmpty();
      assertThat(seen).hasSameSizeAs(unsplit);
      for (int i = 0; i < seen.size(); i++) {
        assertThat(seen.get(i).logReturn())
            .isCloseTo(((Observation) unsplit.get(i)).logReturn(), within(1e-12));
        assertThat(seen.get(i).agenda().events())
            .hasSize(seen.get(i).date().isAfter(WEDNESDAY) ? 0 : 1);
      }
      assertThat(rig.outputs()).isEqualTo(Scenario.outputs(Scenario.SETTINGS, rig.journal()));
      assertThat(rig.records(Topic.STATES, io.vrpmon.schemas.State.class))
          .filteredOn(state -> state.getDetails().containsKey("event_earnings"))
          .isNotEmpty()
          .allMatch(state -> state.getDate().equals(WEDNESDAY));
    }
  }

  @Test
  void aMovedDateChangesOnlyLaterLinesAndBadNoticesAreRejected() {
    try (var rig = new Rig(Scenario.SETTINGS)) {
      rig.send(Topic.EVENTS, earnings(WEDNESDAY.plusDays(7), "08:00"));
      EVENTS.subList(0, EVENTS.size() / 2).forEach(rig::send);
      rig.complete(WEDNESDAY.minusDays(1));
      rig.send(Topic.EVENTS, earnings(WEDNESDAY.plusDays(8), "08:00"));
      rig.send(Topic.EVENTS, earnings(WEDNESDAY, "noonish"));
      rig.send(Topic.ADJUSTMENTS, new PriceAdjustment(Rig.SYMBOL, WEDNESDAY, 0.0, 0.0, 0.0));
      rig.send(
          Topic.ADJUSTMENTS,
          new PriceAdjustment(Rig.SYMBOL, WEDNESDAY.minusDays(1), 1.0, 2.0, 0.0));
      EVENTS.subList(EVENTS.size() / 2, EVENTS.size()).forEach(rig::send);
      rig.complete(Scenario.session(3).date());

      assertThat(observations(rig))
          .allMatch(
              seen ->
                  seen.agenda()
                      .events()
                      .get(0)
                      .session()
                      .equals(WEDNESDAY.plusDays(seen.date().isBefore(WEDNESDAY) ? 7 : 8)));
      assertThat(rig.rejects())
          .extracting(Reject::getReason)
          .containsExactly(RejectReason.INVALID, RejectReason.INVALID, RejectReason.LATE);
    }
  }
}

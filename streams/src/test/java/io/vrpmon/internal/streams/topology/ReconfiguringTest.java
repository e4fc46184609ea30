package io.vrpmon.internal.streams.topology;

import static io.vrpmon.internal.streams.topology.Scenario.SETTINGS;
import static io.vrpmon.internal.streams.topology.Scenario.session;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.RuleChange;
import io.vrpmon.internal.model.monitor.alerts.AlertRules;
import io.vrpmon.internal.model.monitor.alerts.RuleSpec;
import io.vrpmon.internal.streams.settings.SymbolSettings;
import io.vrpmon.internal.streams.settings.Symbols;
import io.vrpmon.schemas.Alert;
import io.vrpmon.schemas.AlertReading;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReconfiguringTest {
  private static final List<MarketEvent> EVENTS = Scenario.sessions(4);

  private static SymbolSettings above(double level) {
    return SETTINGS.withAlerts(
        new AlertRules(List.of(RuleSpec.parse("name=high,figure=volatility,above=" + level))));
  }

  private static Symbols only(SymbolSettings settings) {
    return new Symbols(Map.of(Rig.SYMBOL, settings));
  }

  private static void feed(Rig rig, int day) {
    EVENTS.stream()
        .filter(event -> !event.time().isBefore(session(day).open()))
        .filter(event -> event.time().isBefore(session(day + 1).open()))
        .forEach(rig::send);
    rig.complete(session(day).date());
    rig.settle();
  }

  private static List<LocalDate> closes(Rig rig) {
    return rig.records(Topic.STATES, State.class).stream()
        .filter(State::getIsFinal)
        .map(State::getDate)
        .toList();
  }

  @Test
  void rulesChangeThroughTheJournalWhetherTheServiceRunsOrIsStopped() {
    try (var rig = new Rig(above(500))) {
      feed(rig, 0);
      rig.reconfigure(only(above(1)));
      feed(rig, 1);
      rig.restart();
      rig.reconfigure(only(above(1)));
      feed(rig, 2);
      rig.restart(only(above(400)), Rig.FRAMES, rig.stores());
      feed(rig, 3);

      assertThat(rig.records(Topic.ALERTS, Alert.class))
          .extracting(Alert::getDate, Alert::getFiring, Alert::getThreshold)
          .containsExactly(
              tuple(session(1).date(), true, 1.0), tuple(session(3).date(), false, 400.0));
      assertThat(rig.records(Topic.ALERT_READINGS, AlertReading.class)).hasSize(19);
      assertThat(rig.journal())
          .filteredOn(RuleChange.class::isInstance)
          .extracting(JournalEntry::date)
          .containsExactly(LocalDate.of(1970, 1, 1), session(1).date(), session(3).date());
      // The replay is given rules that the service never had.
      assertThat(rig.outputs()).isEqualTo(Scenario.outputs(above(7), rig.journal()));
    }
  }

  @Test
  void aSymbolIsAddedRemovedAndAddedAgainAndGoesOnFromItsState() {
    try (var rig = new Rig(SETTINGS)) {
      rig.reconfigure(new Symbols(Map.of()));
      rig.send(EVENTS.get(0));
      rig.pass(Duration.ofSeconds(1));
      rig.reconfigure(only(SETTINGS));
      feed(rig, 0);
      rig.reconfigure(new Symbols(Map.of()));
      rig.send(Scenario.tick(session(1).open(), 5000));
      rig.pass(Duration.ofSeconds(1));
      rig.reconfigure(only(above(1)));
      feed(rig, 1);

      assertThat(rig.rejects())
          .extracting(Reject::getReason)
          .containsExactly(RejectReason.NOT_CONFIGURED, RejectReason.NOT_CONFIGURED);
      assertThat(closes(rig)).containsExactly(session(0).date(), session(1).date());
      assertThat(rig.outputs()).isEqualTo(Scenario.outputs(SETTINGS, rig.journal()));
    }
  }

  @Test
  void anotherModelInMidSessionIsAsIfItHadAlwaysRun() {
    SymbolSettings other = Scenario.settings(Scenario.TOPICS, Scenario.run(Scenario.MODEL, 48));
    try (var rig = new Rig(SETTINGS)) {
      feed(rig, 0);
      List<MarketEvent> day =
          EVENTS.stream()
              .filter(event -> !event.time().isBefore(session(1).open()))
              .filter(event -> event.time().isBefore(session(2).open()))
              .toList();
      day.subList(0, day.size() / 2).forEach(rig::send);
      rig.pass(Duration.ofSeconds(2));
      int before = rig.outputs().get(Topic.STATES).size();

      rig.reconfigure(only(other));
      day.subList(day.size() / 2, day.size()).forEach(rig::send);
      rig.complete(session(1).date());

      var replayed = Scenario.outputs(other, rig.journal()).get(Topic.STATES);
      var published = rig.outputs().get(Topic.STATES);
      assertThat(before).isBetween(8, 13);
      assertThat(published.subList(before, published.size()))
          .isEqualTo(replayed.subList(before, 14));
      assertThat(published.get(0)).isNotEqualTo(replayed.get(0));
    }
  }
}

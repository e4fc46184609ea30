package io.vrpmon.internal.streams.topology;

import static io.vrpmon.internal.streams.topology.Scenario.SETTINGS;
import static io.vrpmon.internal.streams.topology.Scenario.session;
import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.streams.records.PositionRecords;
import io.vrpmon.schemas.Position;
import io.vrpmon.schemas.Reject;
import io.vrpmon.schemas.RejectReason;
import io.vrpmon.schemas.State;
import io.vrpmon.schemas.Topic;
import io.vrpmon.schemas.Valuation;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class PositionsTest {
  private static final List<MarketEvent> EVENTS = Scenario.sessions(3);

  private static Position swap(String id, double strike) {
    return new Position(
        Rig.SYMBOL, id, -1000.0, strike, session(0).date(), session(5).date(), null);
  }

  private static void feed(Rig rig, int day) {
    EVENTS.stream()
        .filter(event -> !event.time().isBefore(session(day).open()))
        .filter(event -> event.time().isBefore(session(day + 1).open()))
        .forEach(rig::send);
    rig.complete(session(day).date());
    rig.settle();
  }

  @Test
  void positionsAreRepricedAtEachNowcastAcrossARestartAsAReplayDoes() {
    try (var rig = new Rig(SETTINGS)) {
      rig.send(Topic.POSITIONS, swap("a", 19));
      feed(rig, 0);
      rig.send(Topic.POSITIONS, swap("b", 21));
      feed(rig, 1);
      rig.restart();
      rig.send(Topic.POSITIONS, PositionRecords.closing(Rig.SYMBOL, "a"));
      feed(rig, 2);

      assertThat(rig.outputs()).isEqualTo(Scenario.outputs(SETTINGS, rig.journal()));
      List<Valuation> valuations = rig.records(Topic.VALUATIONS, Valuation.class);
      assertThat(valuations.stream().map(Valuation::getTime).distinct())
          .containsExactlyElementsOf(
              rig.records(Topic.STATES, State.class).stream().map(State::getTime).toList());
      assertThat(
              valuations.stream()
                  .map(one -> one.getPositions().stream().map(swap -> swap.getId()).toList())
                  .distinct())
          .containsExactly(List.of("a"), List.of("a", "b"), List.of("b"));
      assertThat(valuations).allSatisfy(one -> assertThat(one.getBook()).isNotNull());
      assertThat(rig.rejects()).isEmpty();
    }
  }

  @Test
  void aPositionThatIsNoSwapOrOneTooManyIsRejectedWithTheReason() {
    try (var rig = new Rig(SETTINGS)) {
      rig.send(Topic.POSITIONS, swap("decimal", 0.19));
      rig.send(Topic.POSITIONS, new Position(Rig.SYMBOL, "bare", 1.0, null, null, null, null));
      for (int i = 0; i <= 500; i++) {
        rig.send(Topic.POSITIONS, swap("p" + i, 19));
      }
      rig.pass(Duration.ofSeconds(2));

      assertThat(rig.rejects())
          .extracting(Reject::getReason)
          .containsExactly(RejectReason.INVALID, RejectReason.INVALID, RejectReason.OVER_LIMIT);
      assertThat(rig.rejects().get(0).toString()).contains("volatility points");
      assertThat(rig.journal()).hasSize(500);
    }
  }
}

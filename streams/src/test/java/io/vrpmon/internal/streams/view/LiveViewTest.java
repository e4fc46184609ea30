package io.vrpmon.internal.streams.view;

import static io.vrpmon.internal.streams.view.Published.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.streams.records.CorrectionRecords;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.schemas.Density;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Restatement;
import io.vrpmon.schemas.State;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LiveViewTest {
  private final LiveView view = new LiveView(3);

  @Test
  void aForgottenSymbolGoesWhicheverTopicIsReadFirstAndMayComeBack() {
    var request = CorrectionRecords.forgetting("SPX", "desk", "junk");
    var published =
        List.<SpecificRecord>of(
            Published.state("SPX", "old", Published.NOW, true),
            OutputRecords.forgotten(JournalRecords.lastLine(request, 1, Published.NOW)),
            Published.state("SPX", "new", Published.NOW, true));

    assertThat(modelsAfter(published, 0, 1)).isEmpty();
    assertThat(modelsAfter(published, 1, 0)).isEmpty();
    assertThat(modelsAfter(published, 0, 1, 2)).containsExactly("new");
    assertThat(modelsAfter(published, 2, 1, 0)).containsExactly("new");
  }

  /** Each record's index is its timestamp. The view has room for one series. */
  private static List<String> modelsAfter(List<SpecificRecord> published, int... readingOrder) {
    var small = new LiveView(1);
    var forgotten = new ForgottenSymbols();
    for (int index : readingOrder) {
      if (forgotten.passes(published.get(index), index)) {
        small.accept(published.get(index), null);
      }
    }
    return small.symbols().stream()
        .flatMap(one -> one.models().stream())
        .map(ModelView::model)
        .toList();
  }

  @Test
  void theDailyHistoryKeepsEachSessionsLastPoint() {
    Instant tomorrow = NOW.plus(Duration.ofDays(1));
    publish(
        Published.state("A", "m", NOW, false),
        Published.state("A", "m", NOW.plusSeconds(60), true),
        Published.state("A", "m", tomorrow, false));

    assertThat(model().stateHistory(OutputHistory.Span.INTRADAY)).hasSize(3);
    assertThat(model().stateHistory(OutputHistory.Span.DAILY))
        .extracting(OutputHistory.Point::time)
        .containsExactly(NOW.plusSeconds(60), tomorrow);
  }

  @Test
  void theIntradayHistoryStartsAtTheCloseBeforeTheFirstNowcast() {
    IntStream.of(3, 2, 1)
        .forEach(
            days -> publish(Published.state("A", "m", NOW.minus(Duration.ofDays(days)), true)));
    publish(Published.state("A", "m", NOW, false));

    assertThat(model().stateHistory(OutputHistory.Span.INTRADAY))
        .extracting(OutputHistory.Point::isFinal)
        .containsExactly(true, false);
    assertThat(model().stateHistory(OutputHistory.Span.DAILY)).hasSize(4);
  }

  @Test
  void aServiceThatStartsOverReplacesTheHistoryItRepeats() {
    IntStream.of(0, 1, 2, 1)
        .forEach(
            minute -> publish(Published.state("A", "m", NOW.plusSeconds(60L * minute), false)));

    assertThat(model().stateHistory(OutputHistory.Span.INTRADAY))
        .extracting(OutputHistory.Point::time)
        .containsExactly(NOW, NOW.plusSeconds(60));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 4})
  void restatedFiguresReplaceThosePublishedWhicheverIsReadFirst(int readBefore) {
    List<State> live =
        IntStream.range(0, 4)
            .mapToObj(day -> Published.state("A", "m", NOW.plus(Duration.ofDays(day)), true))
            .toList();
    List<SpecificRecord> read = new ArrayList<>(live);
    for (int day = 3; day >= 1; day--) {
      State state = State.newBuilder(live.get(day)).setVariance(day).setRevision(1).build();
      Premium premium = Published.premium("A", "m", state.getTime(), 30);
      Density density = Published.density("A", "m", state.getTime());
      premium.setRevision(1);
      density.setRevision(1);
      read.add(
          readBefore,
          new Restatement(
              "A",
              "m",
              state.getDate(),
              1,
              live.get(1).getDate(),
              state,
              List.of(premium),
              day == 3 ? List.of(density) : List.of(),
              List.of(),
              0L));
    }
    read.add(Published.density("A", "m", live.get(3).getTime()));
    read.forEach(this::publish);

    assertThat(model().stateHistory(OutputHistory.Span.DAILY))
        .extracting(point -> point.values()[0])
        .containsExactly((float) live.get(0).getVariance(), 1f, 2f, 3f);
    assertThat(model().state().orElseThrow().getVariance()).isEqualTo(3);
    assertThat(model().headline().orElseThrow().getRevision()).isEqualTo(1);
    assertThat(model().densities()).extracting(Density::getRevision).containsExactly(1);
  }

  @Test
  void historiesAndSeriesAreBounded() {
    IntStream.range(0, 2_000)
        .forEach(i -> publish(Published.state("A", "m", NOW.plusSeconds(i), false)));
    List.of("B", "C", "D").forEach(symbol -> publish(Published.state(symbol, "m", NOW, false)));
    publish(Published.state("A", "another", NOW, false));

    assertThat(model().stateHistory(OutputHistory.Span.INTRADAY)).hasSize(504);
    assertThat(view.symbols()).extracting(SymbolView::symbol).containsExactly("A", "B", "C");
    assertThat(view.omitted()).isEqualTo(2);
  }

  @Test
  void theHeadlineIsTheHorizonNearestAMonthAndADroppedHorizonGoes() {
    IntStream.of(7, 30, 91).forEach(days -> publish(Published.premium("A", "m", NOW, days)));
    assertThat(model().headline().orElseThrow().getHorizonDays()).isEqualTo(30);

    for (int round = 1; round <= 3; round++) {
      publish(
          Published.premium("A", "m", NOW.plusSeconds(round), 7),
          Published.premium("A", "m", NOW.plusSeconds(round), 91));
    }

    assertThat(model().premia()).extracting(Premium::getHorizonDays).containsExactly(7, 91);
    assertThat(model().headline().orElseThrow().getHorizonDays()).isEqualTo(7);
  }

  @ParameterizedTest
  @CsvSource({
    "false, 0.5, PT14M, false, LIVE",
    "false, 0.5, PT16M, false, STALE",
    "false, 0.98, PT40M, false, LIVE",
    "false, 0.98, PT2H, false, STALE",
    "true, 1, P3D, false, CLOSED",
    "true, 1, P6D, false, STALE",
    "false, 0.5, P400D, true, OFF_CLOCK",
    "false, 0.5, -P1D, true, OFF_CLOCK",
    "true, 1, -P1D, false, STALE"
  })
  void freshnessFollowsTheAgeOfTheFigures(
      boolean isFinal, double elapsed, Duration age, boolean justArrived, Freshness expected) {
    view.accept(Published.state("A", "m", NOW.minus(age), isFinal), justArrived ? NOW : null);
    publish(Published.session("A", NOW.minus(age), elapsed));

    assertThat(view.symbol("A").orElseThrow().freshness(model(), NOW)).isEqualTo(expected);
  }

  @Test
  void aModelThatStoppedPublishingGivesWayToOneThatHasNot() {
    publish(
        Published.state("A", "retired", NOW.minus(Duration.ofDays(30)), true),
        Published.state("A", "m", NOW, false));

    assertThat(view.symbol("A").orElseThrow().leadingModel(NOW)).contains(model());
  }

  private void publish(SpecificRecord... records) {
    Stream.of(records).forEach(record -> view.accept(record, null));
  }

  private ModelView model() {
    return view.symbol("A").orElseThrow().model("m").orElseThrow();
  }
}

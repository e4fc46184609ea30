package io.vrpmon.internal.streams.view;

import static io.vrpmon.internal.streams.view.Published.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.vrpmon.internal.streams.records.CorrectionRecords;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.schemas.Density;
import io.vrpmon.schemas.JournalRecord;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Restatement;
import io.vrpmon.schemas.State;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LiveViewTest {
  private final LiveView view = new LiveView(symbol -> Published.NEW_YORK, 3);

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
    var small = new LiveView(symbol -> Published.NEW_YORK, 1);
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

    assertThat(model().state().orElseThrow().getVariance()).isEqualTo(3);
    assertThat(model().headline().orElseThrow().getRevision()).isEqualTo(1);
    assertThat(model().densities()).extracting(Density::getRevision).containsExactly(1);
  }

  @Test
  void trendsAndSeriesAreBounded() {
    IntStream.range(0, 2_000)
        .forEach(i -> publish(Published.state("A", "m", NOW.plusSeconds(i), false)));
    List.of("B", "C", "D").forEach(symbol -> publish(Published.state(symbol, "m", NOW, false)));
    publish(Published.state("A", "another", NOW, false));

    assertThat(model().trend()).hasSize(40);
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

  /** Times are New York's. 29 March 2024 was Good Friday, and 3 July a half day. */
  @ParameterizedTest
  @CsvSource({
    "nowcast, 03-04T10:00, 0, 03-04T10:14, LIVE",
    "nowcast, 03-04T10:00, 0, 03-04T10:16, STALE",
    "nowcast, 03-04T10:00, 60, 03-04T10:00, LIVE",
    "nowcast, 03-04T10:00, 240, 03-04T10:00, DELAYED",
    "nowcast, 03-04T11:00, 2400, 03-04T11:00, STALE",
    "nowcast, 03-04T16:00, 0, 03-04T17:20, LIVE",
    "nowcast, 03-04T16:00, 0, 03-04T17:40, STALE",
    "nowcast, 07-03T13:00, 0, 07-03T15:00, STALE",
    "nowcast, 03-05T10:00, 0, 03-04T10:00, STALE",
    "close after nowcasts, 03-04T16:30, 0, 03-05T09:40, CLOSED",
    "close after nowcasts, 03-04T16:30, 0, 03-05T09:50, STALE",
    "close after nowcasts, 03-28T16:30, 0, 04-01T09:00, CLOSED",
    "close, 03-04T16:30, 0, 03-04T16:10, CLOSED",
    "close, 03-04T16:30, 0, 03-05T15:00, CLOSED",
    "close, 03-04T16:30, 0, 03-05T18:00, STALE",
    "close, 03-04T16:30, 0, 03-07T11:00, STALE",
    "close, 03-28T16:30, 0, 04-01T15:00, CLOSED"
  })
  void freshnessFollowsTheCalendarAndTheInputsOwnTimes(
      String kind, String made, double priceAge, String now, Freshness expected) {
    Instant time = inNewYork(made);
    if (kind.contains("nowcast")) {
      publish(Published.state("A", "m", time, false));
    }
    publish(Published.state("A", "m", time, kind.startsWith("close")));
    JournalRecord line = Published.session("A", time, 0.5);
    line.getMeasures().setInputAges(Map.of("return", priceAge));
    publish(line);

    assertThat(view.symbol("A").orElseThrow().freshness(model(), inNewYork(now)))
        .isEqualTo(expected);
  }

  @Test
  void aCloseThatCameOnTimeWithNoInputIsStale() {
    Instant close = inNewYork("03-07T16:30");
    JournalRecord empty = Published.session("A", close, 1);
    empty.getMeasures().setLogReturn(null);
    publish(
        Published.session("A", inNewYork("03-04T16:30"), 1),
        empty,
        Published.state("A", "m", close, true));

    assertThat(view.symbol("A").orElseThrow().freshness(model(), close)).isEqualTo(Freshness.STALE);
  }

  @Test
  void figuresThatArriveForAnotherTimeAreOffTheClock() {
    view.accept(Published.state("A", "m", NOW.minus(Duration.ofDays(400)), false), NOW);

    SymbolView symbol = view.symbol("A").orElseThrow();
    assertThat(symbol.freshness(model(), NOW)).isEqualTo(Freshness.OFF_CLOCK);
    assertThat(symbol.freshness(model(), NOW.plusSeconds(61))).isEqualTo(Freshness.STALE);
  }

  private static Instant inNewYork(String time) {
    return LocalDateTime.parse("2024-" + time).atZone(ZoneId.of("America/New_York")).toInstant();
  }

  @Test
  void aModelThatStoppedPublishingGivesWayToOneThatHasNot() {
    publish(
        Published.state("A", "retired", NOW.minus(Duration.ofDays(30)), true),
        Published.state("A", "m", NOW, false));

    assertThat(view.symbol("A").orElseThrow().leadingModel(NOW)).contains(model());
  }

  @Test
  void aModelOnItsUsualFilterLeadsThoughAnotherFilterWasHeardOfFirst() {
    publish(Published.state("A", "m:practical", NOW, false), Published.state("A", "m", NOW, false));

    assertThat(view.symbol("A").orElseThrow().leadingModel(NOW)).contains(model());
  }

  private void publish(SpecificRecord... records) {
    Stream.of(records).forEach(record -> view.accept(record, null));
  }

  private ModelView model() {
    return view.symbol("A").orElseThrow().model("m").orElseThrow();
  }
}

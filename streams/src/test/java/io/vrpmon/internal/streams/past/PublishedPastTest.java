package io.vrpmon.internal.streams.past;

import static io.vrpmon.internal.streams.past.PublishedPast.FIRST_DATE;
import static io.vrpmon.internal.streams.past.PublishedPast.LAST_DATE;
import static io.vrpmon.internal.streams.view.Published.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.vrpmon.internal.streams.past.PublishedPast.Span;
import io.vrpmon.internal.streams.records.CorrectionRecords;
import io.vrpmon.internal.streams.records.JournalRecords;
import io.vrpmon.internal.streams.records.OutputRecords;
import io.vrpmon.internal.streams.view.Published;
import io.vrpmon.schemas.Premium;
import io.vrpmon.schemas.Restatement;
import io.vrpmon.schemas.State;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedPastTest {
  private static final LocalDate TODAY = LocalDate.of(2024, 3, 4);
  private static final TopicPartition PARTITION = new TopicPartition("outputs", 0);

  @TempDir Path folder;
  private PublishedPast past;
  private long offset;

  @BeforeEach
  void open() {
    past = new PublishedPast(folder);
  }

  @AfterEach
  void close() {
    past.close();
  }

  @Test
  void theDailyHistoryKeepsEachSessionsLastPoint() {
    Instant tomorrow = NOW.plus(Duration.ofDays(1));
    keep(
        Published.state("A", "m", NOW, false),
        Published.state("A", "m", NOW.plusSeconds(60), true),
        Published.state("A", "m", tomorrow, false),
        Published.state("A", "m2", NOW.plusSeconds(5), false),
        Published.state("AB", "m", NOW.plusSeconds(5), false));

    assertThat(states(Span.INTRADAY)).hasSize(3);
    assertThat(states(Span.DAILY))
        .extracting(ChartPoint::time)
        .containsExactly(NOW.plusSeconds(60), tomorrow);
  }

  @Test
  void aDayIsTheLastCloseOnOrBeforeItsDate() {
    Premium premium = Published.premium("A", "m", NOW, 365);
    premium.setIsFinal(true);
    keep(
        Published.state("A", "m", NOW, true),
        premium,
        Premium.newBuilder(premium).setHorizonDays(91).build(),
        Published.density("A", "m", NOW),
        Published.state("A", "m", NOW.plus(Duration.ofDays(1)), false),
        Published.state("A", "m", NOW.plus(Duration.ofDays(3)), true));

    JsonNode day = past.close("A", "m", TODAY.plusDays(2)).orElseThrow();

    assertThat(day.at("/state/time").asText()).isEqualTo(NOW.toString());
    assertThat(day.get("premia").findValuesAsText("horizon_days")).containsExactly("91", "365");
    assertThat(day.at("/densities/0/tail_risks/0/value_at_risk").asDouble()).isEqualTo(0.03);
    assertThat(past.close("A", "m", TODAY.minusDays(1))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void restatedFiguresReplaceThosePublishedWhicheverIsReadFirst(boolean restatedFirst) {
    State published = Published.state("A", "m", NOW, true);
    State restated = State.newBuilder(published).setVariance(1).setRevision(10).build();
    published.setRevision(9);
    var restatement =
        Restatement.newBuilder()
            .setSymbol("A")
            .setModel("m")
            .setDate(TODAY)
            .setRevision(10)
            .setRestatedFrom(TODAY)
            .setState(restated)
            .build();

    keep(restatedFirst ? restatement : published, restatedFirst ? published : restatement);

    assertThat(states(Span.DAILY)).extracting(point -> point.values()[0]).containsExactly(1f);
    assertThat(states(Span.INTRADAY)).hasSize(1);
    assertThat(past.close("A", "m", TODAY).orElseThrow().at("/state/variance").asInt()).isOne();
  }

  @Test
  void itOutlivesARestartAndSaysWhereToReadOn() {
    keep(Published.state("A", "m", NOW, true), Published.alert("A", "m", NOW, true, "on"));
    past.saveOffsets();
    past.close();

    past = new PublishedPast(folder);

    assertThat(past.resumeAt(PARTITION, 7)).isEqualTo(2);
    assertThat(past.resumeAt(PARTITION, 1)).as("in a topic that was made anew").isZero();
    assertThat(states(Span.DAILY)).hasSize(1);
    assertThat(past.alerts("A", TODAY, TODAY).findValuesAsText("message")).containsExactly("on");
  }

  @Test
  void forgettingDropsASymbolsPastButNotItsNextLifeOrAnotherSymbols() {
    var request = CorrectionRecords.forgetting("A", "desk", "junk");
    Instant later = NOW.plus(Duration.ofDays(1));
    past.keep(Published.origin(0, 10), Published.state("A", "m", NOW, true));
    past.keep(Published.origin(1, 10), Published.state("AB", "m", NOW, true));
    past.keep(Published.origin(2, 30), Published.state("A", "m", later, true));

    past.keep(
        Published.origin(3, 20), OutputRecords.forgotten(JournalRecords.lastLine(request, 1, NOW)));

    assertThat(states(Span.DAILY)).extracting(ChartPoint::time).containsExactly(later);
    assertThat(past.close("A", "m", TODAY)).isEmpty();
    assertThat(past.close("AB", "m", TODAY)).isPresent();
  }

  @Test
  void anEventThatASessionHeldIsMarkedOnceWhateverTheModels() {
    for (String model : List.of("m", "n")) {
      State state = Published.state("A", model, NOW, true);
      state.setDetails(Map.of("event_fomc", 1.0, "event_weekend", 1.0, "event_cpi_days", 4.0));
      keep(state);
    }

    assertThat(past.marks("A", FIRST_DATE, LAST_DATE).findValuesAsText("text"))
        .containsExactly("fomc");
  }

  private List<ChartPoint> states(Span span) {
    return past.states("A", "m", span, FIRST_DATE, LAST_DATE, 100);
  }

  private void keep(SpecificRecord... records) {
    Stream.of(records).forEach(record -> past.keep(Published.origin(offset++, 0), record));
  }
}

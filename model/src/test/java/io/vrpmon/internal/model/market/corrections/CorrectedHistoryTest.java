package io.vrpmon.internal.model.market.corrections;

import static io.vrpmon.internal.testing.Corrected.blank;
import static io.vrpmon.internal.testing.Corrected.close;
import static io.vrpmon.internal.testing.Corrected.voiding;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.agenda.AdvanceNotice;
import io.vrpmon.internal.model.market.calendar.ExchangeCalendar;
import io.vrpmon.internal.model.market.calendar.MarketCalendar;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.Correction;
import io.vrpmon.internal.model.market.journal.CorrectionEntry;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.JournalEntry;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import io.vrpmon.internal.model.market.journal.SessionCorrection;
import io.vrpmon.internal.model.market.journal.SessionCorrection.Input;
import io.vrpmon.internal.model.market.sequencing.CorrectionRules;
import io.vrpmon.internal.model.market.sequencing.Rejection;
import io.vrpmon.internal.model.market.sequencing.Sequencer;
import io.vrpmon.internal.model.market.sequencing.SequencerSettings;
import io.vrpmon.internal.testing.Corrected;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A corrected journal must hold the sessions that the sequencer makes of clean feeds. */
class CorrectedHistoryTest {
  private static final MarketCalendar NEW_YORK = ExchangeCalendar.named("XNYS");
  private static final SequencerSettings SETTINGS =
      SequencerSettings.of(NEW_YORK).withInterval(Duration.ZERO);
  private static final List<Row> CLEAN = rows();

  /** A row of a daily file; NaN is an empty cell. */
  private record Row(LocalDate date, double close, double realized, double implied, double skew) {
    Row withClose(double value) {
      return new Row(date, value, realized, implied, skew);
    }

    Row withMeasures(double otherRealized, double otherImplied) {
      return new Row(date, close, otherRealized, otherImplied, skew);
    }

    List<ImpliedVariance> curve() {
      return List.of(new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, implied));
    }

    Stream<MarketEvent> events() {
      Instant bell = NEW_YORK.closingTime(date);
      List<MarketEvent> events = new ArrayList<>();
      if (implied > 0) {
        events.add(new MarketEvent.ImpliedReport(bell, curve(), skew));
      }
      if (close > 0) {
        events.add(new MarketEvent.SessionClose(bell, date, close, Double.NaN));
      }
      if (realized > 0) {
        events.add(new MarketEvent.RealizedReport(bell, date, realized, 0.01, Double.NaN));
      }
      return events.stream();
    }
  }

  /** Feeds rows, and after some of them takes a correction and restarts. */
  private static final class Feed implements Sequencer.Listener {
    private final List<JournalEntry> journal = new ArrayList<>();
    private Sequencer sequencer = new Sequencer(SETTINGS);

    Feed send(List<Row> rows) {
      rows.stream().flatMap(Row::events).forEach(event -> sequencer.accept(event, this));
      sequencer.finish(this);
      return this;
    }

    Feed correct(Correction correction) {
      sequencer.correct(correction, this);
      StateWriter saved = new StateWriter();
      sequencer.save(saved);
      sequencer = Sequencer.restore(SETTINGS, new StateReader(saved.toBytes()));
      return this;
    }

    KnownHistory known() {
      return KnownHistory.of(journal);
    }

    @Override
    public void entry(JournalEntry entry) {
      journal.add(entry);
    }

    @Override
    public void rejected(Rejection rejection) {
      assertThat(rejection.kind()).isEqualTo(Rejection.Kind.UNCONFIRMED);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {9, 10, 11})
  void aCloseThatIsCorrectedAroundASplitLeavesTheSplitOutOfTheReturns(int wrong) {
    List<Row> split = new ArrayList<>(CLEAN);
    split.subList(10, 20).replaceAll(row -> row.withClose(row.close / 2));
    Row right = split.get(wrong);
    split.set(wrong, right.withClose(1.02 * right.close));
    var feed = new Feed();
    feed.sequencer.offer(new AdvanceNotice.Adjustment(CLEAN.get(10).date, 2, 0, 0));
    Observation close =
        Observation.empty(right.date, Instant.EPOCH).withPrices(ClosingPrices.ofClose(right.close));

    List<Observation> known =
        feed.send(split)
            .correct(new Correction("a", "b", List.of(SessionCorrection.of(close))))
            .known()
            .sessions();

    for (int i = 1; i < CLEAN.size(); i++) {
      assertThat(known.get(i).logReturn())
          .isCloseTo(Math.log(CLEAN.get(i).close / CLEAN.get(i - 1).close), within(1e-12));
    }
  }

  private static List<Row> rows() {
    Random random = new Random(1);
    List<Row> rows = new ArrayList<>();
    double price = 4700;
    // The dates take in two holidays.
    for (LocalDate date = LocalDate.of(2023, 12, 18); rows.size() < 20; date = date.plusDays(1)) {
      if (NEW_YORK.session(date).isPresent()) {
        price *= 1 + 0.01 * random.nextGaussian();
        rows.add(
            new Row(
                date,
                price,
                0.01 + 0.01 * random.nextDouble(),
                0.02 + 0.01 * random.nextDouble(),
                Double.NaN));
      }
    }
    return rows;
  }

  private static List<Row> with(List<Row> rows, int index, UnaryOperator<Row> change) {
    List<Row> changed = new ArrayList<>(rows);
    changed.set(index, change.apply(rows.get(index)));
    return changed;
  }

  private static List<Row> without(int from, int to) {
    List<Row> rows = new ArrayList<>(CLEAN);
    rows.subList(from, to).clear();
    return rows;
  }

  private static List<Observation> sessionsOf(List<Row> rows) {
    return new Feed().send(rows).known().sessions();
  }

  /** The correction comes when all rows but the last five are in. */
  private static Feed corrected(List<Row> fed, Correction correction) {
    int cut = fed.size() - 5;
    return new Feed()
        .send(fed.subList(0, cut))
        .correct(correction)
        .send(fed.subList(cut, fed.size()));
  }

  private static LocalDate date(int index) {
    return CLEAN.get(index).date;
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "7, 1", "14, 1", "15, 0", "17, 0"})
  void aCorrectedCloseMendsBothItsReturnsWhetherOrNotItsSessionHadClosed(int index, int revision) {
    List<Row> fed = with(CLEAN, index, row -> row.withClose(row.close * 1.03));

    KnownHistory known =
        corrected(fed, Corrected.of(close(date(index), CLEAN.get(index).close))).known();

    assertThat(known.sessions()).isEqualTo(sessionsOf(CLEAN)).isNotEqualTo(sessionsOf(fed));
    assertThat(known.revision()).isEqualTo(revision);
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 14, 15})
  void aCloseThatWasHeldAsFarCanBeGivenItsRightValue(int index) {
    List<Row> fed = with(CLEAN, index, row -> row.withClose(row.close * 5));

    Feed feed = corrected(fed, Corrected.of(close(date(index), CLEAN.get(index).close)));

    assertThat(feed.known().sessions()).isEqualTo(sessionsOf(CLEAN));
  }

  @Test
  void aTrueFallThatWasHeldComesBackOnlyWhenItsOwnCloseIsVouchedFor() {
    List<Row> fallen = new ArrayList<>(CLEAN);
    fallen.subList(7, fallen.size()).replaceAll(row -> row.withClose(row.close / 4));
    double before = CLEAN.get(6).close * 1.01;
    Feed feed = corrected(fallen, Corrected.of(close(date(6), before)));
    assertThat(feed.known().sessions().get(7).logReturn()).isNaN();

    feed.correct(Corrected.of(close(date(7), fallen.get(7).close)));

    assertThat(feed.known().sessions().get(7).logReturn())
        .isCloseTo(Math.log(fallen.get(7).close / before), withinPercentage(1e-10));
  }

  @Test
  void aCloseThatNeverCameCanBeGiven() {
    List<Row> fed = with(CLEAN, 7, row -> row.withClose(Double.NaN));

    assertThat(corrected(fed, Corrected.of(close(date(7), CLEAN.get(7).close))).known().sessions())
        .isEqualTo(sessionsOf(CLEAN));
  }

  @Test
  void otherInputsAreCorrectedOneByOne() {
    Row right = CLEAN.get(7);
    Feed feed =
        corrected(
            with(CLEAN, 7, row -> row.withMeasures(row.realized * 2, row.implied * 1.5)),
            Corrected.of(SessionCorrection.of(blank(date(7)).withImplied(right.curve()))));
    feed.correct(
        Corrected.of(
            SessionCorrection.of(
                blank(date(7)).withRealized(RealizedMeasures.of(right.realized, Double.NaN)))));

    assertThat(feed.known().sessions()).isEqualTo(sessionsOf(CLEAN));
    assertThat(feed.known().revision()).isEqualTo(2);
  }

  @Test
  void cumulantsThatCameFromASkewnessFollowTheCorrectedIndex() {
    List<Row> clean =
        with(CLEAN, 7, row -> new Row(row.date, row.close, row.realized, row.implied, -2));
    Cumulants expected = sessionsOf(clean).get(7).cumulants().get(0);

    Cumulants found =
        corrected(
                with(clean, 7, row -> row.withMeasures(row.realized, row.implied * 1.5)),
                Corrected.of(
                    SessionCorrection.of(blank(date(7)).withImplied(clean.get(7).curve()))))
            .known()
            .sessions()
            .get(7)
            .cumulants()
            .get(0);

    assertThat(found.second()).isCloseTo(expected.second(), withinPercentage(1e-10));
    assertThat(found.third()).isCloseTo(expected.third(), withinPercentage(1e-10));
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 14, 15})
  void aVoidIsAsIfTheValueHadNotBeenSent(int index) {
    assertThat(corrected(CLEAN, Corrected.of(voiding(date(index), Input.CLOSE))).known().sessions())
        .isEqualTo(sessionsOf(with(CLEAN, index, row -> row.withClose(Double.NaN))));
    assertThat(
            corrected(CLEAN, Corrected.of(voiding(date(index), Input.IMPLIED))).known().sessions())
        .isEqualTo(
            sessionsOf(with(CLEAN, index, row -> row.withMeasures(row.realized, Double.NaN))));
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 14, 15})
  void aVoidedSessionIsAsIfItHadNotBeenSent(int index) {
    assertThat(
            corrected(CLEAN, Corrected.of(voiding(date(index), Input.SESSION))).known().sessions())
        .isEqualTo(sessionsOf(without(index, index + 1)));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 10, 10",
    "4, 5, 5",
    "4, 10, 10",
    "0, 10, 9",
    "0, 10, 8",
    "0, 10, 6",
    "13, 15, 15"
  })
  void aBackFillJoinsTheSessionsAroundItUnlessAGapRemains(int from, int to, int filledTo) {
    Correction fill =
        Corrected.of(
            sessionsOf(CLEAN).subList(from, filledTo).stream().map(Corrected::whole).toList());

    assertThat(corrected(without(from, to), fill).known().sessions())
        .isEqualTo(sessionsOf(without(filledTo, to)));
  }

  @Test
  void aCorrectionThatChangesNothingMakesNoRevision() {
    Correction same =
        Corrected.of(sessionsOf(CLEAN).subList(2, 9).stream().map(Corrected::whole).toList());

    assertThat(corrected(CLEAN, same).known().revision()).isZero();
  }

  @Test
  void aCloseIsCorrectedExactlyInAJournalOfFormatOneWhichHeldNoPrices() {
    List<Row> fed = with(CLEAN, 7, row -> row.withClose(row.close * 1.03));
    List<JournalEntry> journal =
        new Feed()
            .send(fed).correct(Corrected.of(close(date(7), CLEAN.get(7).close))).journal.stream()
                .map(
                    entry ->
                        entry instanceof Observation seen
                            ? seen.withPrices(ClosingPrices.NONE)
                            : entry)
                .toList();

    assertThat(KnownHistory.of(journal).sessions()).isEqualTo(sessionsOf(CLEAN));
  }

  @Test
  void theJournalSaysWhoCorrectedASessionThatWasStillOpen() {
    List<JournalEntry> journal = corrected(CLEAN, Corrected.of(close(date(15), 4800))).journal;

    assertThat(journal.get(15))
        .isInstanceOfSatisfying(
            CorrectionEntry.class,
            entry -> assertThat(entry.correction().author()).isEqualTo("tester"));
  }

  @Test
  void whatNoMarketProducesIsRefusedWithItsDate() {
    Instant sent = NEW_YORK.closingTime(date(10));
    SessionCorrection saturday =
        SessionCorrection.of(blank(LocalDate.of(2023, 12, 23)).withImplied(CLEAN.get(0).curve()));

    assertThatThrownBy(
            () -> CorrectionRules.check(Corrected.of(close(date(11), 1)), NEW_YORK, sent))
        .hasMessageContainingAll(date(11).toString(), "has not begun");
    assertThatThrownBy(() -> CorrectionRules.check(Corrected.of(saturday), NEW_YORK, sent))
        .hasMessageContaining("no session then");
    assertThatThrownBy(
            () ->
                CorrectionRules.check(
                    Corrected.of(SessionCorrection.of(blank(date(1)).withReturn(5))),
                    NEW_YORK,
                    sent))
        .hasMessageContaining("log return");
    assertThatThrownBy(() -> Corrected.of(close(date(1), 1), close(date(1), 2)))
        .hasMessageContaining("twice");
  }
}

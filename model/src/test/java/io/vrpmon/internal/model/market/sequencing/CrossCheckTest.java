package io.vrpmon.internal.model.market.sequencing;

import static io.vrpmon.internal.model.market.sequencing.Recording.DEFAULTS;
import static io.vrpmon.internal.model.market.sequencing.Recording.NEW_YORK;
import static io.vrpmon.internal.model.market.sequencing.Recording.at;
import static io.vrpmon.internal.model.market.sequencing.Recording.close;
import static io.vrpmon.internal.model.market.sequencing.Recording.index;
import static io.vrpmon.internal.model.market.sequencing.Recording.realized;
import static io.vrpmon.internal.model.market.sequencing.Recording.tick;
import static io.vrpmon.internal.model.market.sequencing.Recording.walk;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.MarketEvent.Tick;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CrossCheckTest {
  private static final List<String> DATES =
      LocalDate.parse("2019-03-01")
          .datesUntil(LocalDate.parse("2019-04-01"))
          .filter(date -> NEW_YORK.session(date).isPresent())
          .map(LocalDate::toString)
          .toList();
  private static final int MIDDLE = 10;
  private static final String DAY = DATES.get(MIDDLE);

  @ParameterizedTest
  @CsvSource({"5, 17", "0.2, 17", "1.6, 17", "5, 85", "5, NaN", "0.5, NaN"})
  void aCloseThatNoOtherChannelBearsOutIsLeftOut(double factor, double vix) {
    List<MarketEvent> rest = month(1, vix, vix);
    var good = (MarketEvent.SessionClose) rest.remove(MIDDLE);

    assertLeftOut(close(DAY, factor * good.price()), rest);
  }

  @ParameterizedTest
  @CsvSource({"0.17, 10", "1.7, 10", "170, 10", "999, 10", "0.17, 0", "999, 0"})
  void anIndexThatPricesDoNotBearOutIsLeftOut(double vix, int session) {
    List<MarketEvent> rest = month(1, 17, 17);
    rest.remove(vix(DATES.get(session), 17));

    assertLeftOut(vix(DATES.get(session), vix), rest);
  }

  @Test
  void aRealizedVarianceInTheWrongUnitIsLeftOut() {
    assertLeftOut(realized(DAY, 252 * 0.02, NaN), month(1, 17, 17));
  }

  @Test
  void aFarFigureDoesNotReplaceAGoodOneOfItsSession() {
    assertLeftOut(close(DAY, 500), month(1, 17, 17));
    assertLeftOut(index(DAY + "T16:20", 99), month(1, 17, 17));
  }

  @Test
  void aFeedThatKeepsTheWrongUnitNeverConfirmsItself() {
    Recording run = Recording.of(DEFAULTS, month(1, 17, 0.17));

    assertThat(run.rejections).hasSize(DATES.size() - MIDDLE);
    assertThat(run.last().stale()).containsExactly(Channel.IMPLIED);
  }

  @ParameterizedTest
  @CsvSource({
    "0.77, 12, 36",
    "0.77, 12, 12",
    "0.795, 36, 150",
    "0.70, 48, 110",
    "0.70, 15, 15",
    "0.85, 5, 25",
    "2.35, 400, 500",
    "0.77, NaN, NaN",
    "0.6, NaN, NaN"
  })
  void aTrueCrashGetsThrough(double factor, double vixBefore, double vixAfter) {
    Recording run = Recording.of(DEFAULTS, month(factor, vixBefore, vixAfter));

    assertThat(run.rejections).isEmpty();
    assertThat(run.finals().get(MIDDLE).logReturn()).isCloseTo(Math.log(factor), within(0.011));
    assertThat(run.finals().get(MIDDLE).has(Channel.IMPLIED)).isEqualTo(!Double.isNaN(vixAfter));
  }

  @Test
  void anIndexMayFollowACrashOneSessionLate() {
    List<MarketEvent> events = month(0.77, 20, 150);
    events.set(DATES.size() + MIDDLE, vix(DAY, 21));

    assertThat(Recording.of(DEFAULTS, events).rejections).isEmpty();
  }

  @Test
  void anIndexThatStaysFiveTimesAsHighIsBelievedAfterAWeek() {
    Recording run = Recording.of(DEFAULTS, month(1, 17, 85));

    assertThat(run.rejections).hasSize(5);
    assertThat(run.last().has(Channel.IMPLIED)).isTrue();
  }

  @Test
  void ticksRefuteAMistypedCloseThatTheIndexCannot() {
    List<MarketEvent> rest = month(1, 17, 17);
    rest.remove(MIDDLE);
    rest.addAll(walk(DATES.get(MIDDLE - 1), 300, 1));
    rest.addAll(walk(DAY, 300, 2));

    assertLeftOut(close(DAY, 140), rest);
  }

  @Test
  void ticksConfirmAGapThatTheIndexDoesNotShow() {
    List<MarketEvent> events = month(0.5, 17, 17);
    events.addAll(walk(DATES.get(MIDDLE - 1), 60, 1));
    walk(DAY, 60, 2).forEach(print -> events.add(tick(print.time(), print.price() / 2)));
    Recording run = Recording.of(DEFAULTS, events);

    assertThat(run.rejections).isEmpty();
    assertThat(run.finals().get(MIDDLE).logReturn()).isCloseTo(Math.log(0.5), within(0.011));
  }

  @ParameterizedTest
  @CsvSource({"0.25, 17", "0.25, NaN", "10, NaN"})
  void afterASplitTheNextCloseConfirmsTheLevelAndOneReturnIsLost(double factor, double vix) {
    Recording run = Recording.of(DEFAULTS, month(factor, vix, vix));

    assertThat(run.rejections).hasSize(1);
    assertThat(run.finals())
        .filteredOn(session -> session.has(Channel.RETURN))
        .hasSize(DATES.size() - 2)
        .allMatch(session -> Math.abs(session.logReturn()) < 0.011 && session.stale().isEmpty());
  }

  @Test
  void aNowcastKeepsTheLastGoodIndexUntilTicksConfirmASpike() {
    List<MarketEvent> events = month(1, 17, 17);
    events.removeIf(event -> event.time().isAfter(at(DAY + "T00:00")));
    for (Tick print : walk(DAY, 60, 1)) {
      boolean crashed = print.time().isAfter(at(DAY + "T12:00"));
      events.add(tick(print.time(), print.price() * (crashed ? 0.88 : 1)));
    }
    events.add(index(DAY + "T10:50", 0.04));
    events.add(index(DAY + "T10:59", 0.81));
    events.add(index(DAY + "T12:09", 0.81));
    Recording run = Recording.of(DEFAULTS, events);

    assertThat(impliedAt(run, "T11:00")).containsExactly(0.04);
    assertThat(impliedAt(run, "T12:10")).containsExactly(0.81);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 9000, 2",
    "5, 900, 2",
    "60, 0, 2",
    "60, 100, 2",
    "300, 40, 2",
    "300, 77, 2",
    "60, 100, 15"
  })
  void ticksInARowThatAreAHundredTimesTooHighAreRejected(int stepSeconds, int first, int count) {
    List<Tick> good = new ArrayList<>(walk(DATES.get(MIDDLE - 1), stepSeconds, 1));
    List<Tick> today = walk(DAY, stepSeconds, 2);
    List<Tick> run = today.subList(first, first + count);
    List<Tick> bad = run.stream().map(print -> tick(print.time(), 100 * print.price())).toList();
    run.clear();
    good.addAll(today);
    Recording dirty = Recording.of(DEFAULTS, Stream.concat(good.stream(), bad.stream()).toList());

    assertThat(dirty.rejections).extracting(Rejection::event).isEqualTo(bad);
    assertThat(dirty.finals()).isEqualTo(Recording.of(DEFAULTS, good).finals());
    assertThat(dirty.nowcasts()).noneMatch(nowcast -> nowcast.realized().variance() > 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 100, 0.01})
  void aFeedThatChangesItsUnitForGoodAddsNoVarianceAndNoReturn(double factor) {
    List<Tick> ticks = new ArrayList<>(walk(DATES.get(MIDDLE - 1), 60, 1));
    ticks.addAll(walk(DAY, 60, 2));
    double variance = Recording.of(DEFAULTS, ticks).last().realized().variance();
    ticks
        .subList(600, ticks.size())
        .replaceAll(print -> tick(print.time(), factor * print.price()));
    Observation closed = Recording.of(DEFAULTS, ticks).last();

    assertThat(closed.realized().variance()).isCloseTo(variance, withinPercentage(5));
    assertThat(closed.has(Channel.RETURN)).isFalse();
    assertThat(closed.realized().overnightReturn()).isNaN();
  }

  private static List<Double> impliedAt(Recording run, String time) {
    return run.nowcasts().stream()
        .filter(nowcast -> nowcast.time().equals(at(DAY + time)))
        .flatMap(nowcast -> nowcast.implied().stream())
        .map(ImpliedVariance::variance)
        .toList();
  }

  /** The sessions are those of a feed that never sent the event, also across restarts. */
  private static void assertLeftOut(MarketEvent far, List<MarketEvent> rest) {
    var run = new Recording();
    var sequencer = new Sequencer(DEFAULTS);
    for (MarketEvent event :
        Stream.concat(rest.stream(), Stream.of(far)).sorted(DEFAULTS.order()).toList()) {
      sequencer.accept(event, run);
      var state = new StateWriter();
      sequencer.save(state);
      sequencer = Sequencer.restore(DEFAULTS, new StateReader(state.toBytes()));
    }
    sequencer.finish(run);

    assertThat(run.rejections).extracting(Rejection::event).containsExactly(far);
    assertThat(run.rejections.get(0).kind()).isEqualTo(Rejection.Kind.UNCONFIRMED);
    assertThat(run.finals().subList(1, run.finals().size()))
        .isEqualTo(Recording.of(DEFAULTS, rest).finals().stream().skip(1).toList());
    assertThat(run.finals().get(0).implied())
        .isEqualTo(Recording.of(DEFAULTS, rest).finals().get(0).implied());
  }

  /**
   * Closes that swing by 1% and then index values, if those are given. In the middle of the month
   * the price moves by the factor and the index to its second level, and both stay there.
   */
  private static List<MarketEvent> month(double factor, double vixBefore, double vixAfter) {
    List<MarketEvent> events = new ArrayList<>();
    for (int i = 0; i < DATES.size(); i++) {
      events.add(close(DATES.get(i), (100 + i % 2) * (i < MIDDLE ? 1 : factor)));
    }
    for (int i = 0; i < DATES.size() && !Double.isNaN(vixBefore); i++) {
      events.add(vix(DATES.get(i), i < MIDDLE ? vixBefore : vixAfter));
    }
    return events;
  }

  private static MarketEvent vix(String date, double points) {
    return index(date + "T16:15", points * points / 1e4);
  }
}

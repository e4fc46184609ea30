package io.vrpmon.internal.model.market.sequencing;

import static io.vrpmon.internal.model.market.sequencing.Recording.DEFAULTS;
import static io.vrpmon.internal.model.market.sequencing.Recording.at;
import static io.vrpmon.internal.model.market.sequencing.Recording.tick;
import static io.vrpmon.internal.model.market.sequencing.Recording.walk;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.events.MarketEvent.Tick;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.realized.TickMeasures;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.TimeZone;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TickSessionsTest {
  private static final String DAY = "2020-03-03";
  private static final SequencerSettings FINALS = DEFAULTS.withInterval(Duration.ZERO);

  @Test
  void measuresOfABrownianPriceAreUnbiasedAndSubsamplingIsMorePrecise() {
    List<TickMeasures> days =
        IntStream.range(0, 1000).mapToObj(seed -> measure(walk(DAY, 60, seed))).toList();
    double daily = 0.04 / 252;

    // Each bound is over three standard errors.
    assertThat(mean(days, TickMeasures::variance)).isCloseTo(daily, withinPercentage(2));
    assertThat(mean(days, TickMeasures::bipower)).isCloseTo(daily, withinPercentage(2));
    assertThat(mean(days, TickMeasures::subsampledVariance)).isCloseTo(daily, withinPercentage(2));
    assertThat(mean(days, TickMeasures::subsampledBipower)).isCloseTo(daily, withinPercentage(2));
    assertThat(mean(days, TickMeasures::quarticity)).isCloseTo(daily * daily, withinPercentage(5));
    assertThat(mean(days, day -> day.jumpStatistic() > 1.645 ? 1 : 0)).isBetween(0.025, 0.08);
    assertThat(mean(days, day -> Math.pow(day.subsampledVariance() - daily, 2)))
        .isLessThan(0.8 * mean(days, day -> Math.pow(day.variance() - daily, 2)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2020-03-06", "2020-03-09", "2020-10-30", "2020-11-02"})
  void varianceIsTheSameAcrossDaylightSavingAndInAnyZoneOfTheJvm(String date) {
    TickMeasures expected = measure(walk(DAY, 60, 1));
    TimeZone usual = TimeZone.getDefault();
    try {
      TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Auckland"));
      assertThat(measure(walk(date, 60, 1))).isEqualTo(expected);
    } finally {
      TimeZone.setDefault(usual);
    }
  }

  @Test
  void printsOnABarsEdgeEndThatBarAndTheLastOfThemCounts() {
    List<Tick> ticks =
        new ArrayList<>(walk(DAY, 300, 1).stream().map(print -> tick(print.time(), 100)).toList());
    ticks.add(7, tick(at(DAY + "T10:00"), 100.2));
    ticks.add(8, tick(at(DAY + "T10:00"), 100.1));
    ticks.add(9, tick(at(DAY + "T10:00").plusNanos(1), 100));

    assertThat(measure(ticks).variance())
        .isCloseTo(2 * Math.pow(Math.log(1.001), 2), withinPercentage(1e-6));
  }

  @Test
  void nightsHolidaysAndPrintsAfterAnEarlyCloseMakeNoBarsAndTheGapCountsOnce() {
    List<Tick> wednesday = walk("2019-11-27", 60, 1);
    List<Tick> friday = walk("2019-11-29", 60, 2);
    List<Tick> all =
        Stream.of(
                wednesday,
                List.of(tick(at("2019-11-27T19:00"), 90)),
                walk("2019-11-28", 60, 3),
                friday)
            .flatMap(List::stream)
            .toList();
    double previousClose = wednesday.get(390).price();

    Recording run = Recording.of(DEFAULTS, all);

    assertThat(run.finals()).hasSize(2);
    assertThat(run.nowcasts()).hasSize(78 + 42);
    assertThat(run.measures.get(1).variance())
        .isEqualTo(measure(friday.subList(0, 211)).variance());
    assertThat(run.last().realized().returns()).isEqualTo(42);
    assertThat(run.last().realized().overnightReturn())
        .isCloseTo(Math.log(100 / previousClose), within(1e-14));
    assertThat(run.last().logReturn())
        .isCloseTo(Math.log(friday.get(210).price() / previousClose), within(1e-14));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0, 0.9",
    "1, 300, 0.99",
    "1, 23400, 1.01",
    "60, 0, 0.9",
    "60, 1, 0.9",
    "60, 100, 1.03",
    "300, 40, 0.95",
    "300, 78, 0.01"
  })
  void aStrayPrintIsRejectedAndLeavesNoTrace(int stepSeconds, int position, double factor) {
    List<Tick> clean = walk(DAY, stepSeconds, 1);
    List<Tick> dirty = new ArrayList<>(clean);
    Tick good = clean.remove(position);
    Tick stray = tick(good.time(), factor * good.price());
    dirty.set(position, stray);

    Recording run = Recording.of(FINALS, dirty);

    assertThat(run.rejections).extracting(Rejection::event).contains(stray);
    assertThat(run.measures.get(0).variance())
        .isCloseTo(measure(clean).variance(), withinPercentage(position == 1 ? 5 : 0));
  }

  @ParameterizedTest
  @CsvSource({"1, 9000", "1, 23395", "60, 100", "300, 40", "300, 78"})
  void aTrueCrashIsKeptAndFailsTheJumpTest(int stepSeconds, int position) {
    List<Tick> ticks = walk(DAY, stepSeconds, 1);
    ticks
        .subList(position, ticks.size())
        .replaceAll(print -> tick(print.time(), 0.95 * print.price()));

    Recording run = Recording.of(FINALS, ticks);

    assertThat(run.rejections).isEmpty();
    assertThat(run.measures.get(0).variance())
        .isCloseTo(Math.pow(Math.log(0.95), 2), withinPercentage(20));
    assertThat(run.measures.get(0).jumpStatistic()).isGreaterThan(5);
  }

  @Test
  void ticksGivenAsReturnsMeasureTheSameAsPrices() {
    List<Tick> prices = new ArrayList<>(walk("2020-03-02", 60, 1));
    prices.addAll(walk(DAY, 60, 2));
    List<Tick> returns =
        IntStream.range(0, prices.size())
            .mapToObj(
                i ->
                    new Tick(
                        prices.get(i).time(),
                        Double.NaN,
                        Math.log(prices.get(i).price() / prices.get(Math.max(0, i - 1)).price())))
            .toList();

    Observation expected = Recording.of(FINALS, prices).last();
    Observation found = Recording.of(FINALS, returns).last();

    assertThat(found.logReturn()).isCloseTo(expected.logReturn(), within(1e-12));
    assertThat(found.realized().variance())
        .isCloseTo(expected.realized().variance(), within(1e-10));
  }

  @Test
  void hourlyPrintsGiveAVarianceButNoBipowerThatWouldPassForAJump() {
    Observation closed = Recording.of(FINALS, walk(DAY, 3600, 1)).last();

    assertThat(closed.has(Channel.REALIZED)).isTrue();
    assertThat(closed.has(Channel.BIPOWER)).isFalse();
  }

  @Test
  void nowcastsLearnTheSymbolsOwnPatternAndAreThenUnbiased() {
    List<Tick> ticks =
        LocalDate.parse("2018-01-02")
            .datesUntil(LocalDate.parse("2020-01-01"))
            .flatMap(date -> walk(date.toString(), 300, date.toEpochDay()).stream())
            .toList();

    List<Observation> afterAnHour =
        Recording.of(DEFAULTS.withInterval(Duration.ofHours(1)), ticks).nowcasts().stream()
            .filter(nowcast -> nowcast.time().equals(at(nowcast.date() + "T10:30")))
            .toList();
    List<Observation> secondYear = afterAnHour.subList(250, afterAnHour.size());

    assertThat(afterAnHour.get(0).sessions()).isCloseTo(0.25 + 0.75 * 0.27, within(1e-9));
    assertThat(mean(secondYear, Observation::sessions))
        .isCloseTo(0.25 + 0.75 * 2 / 13, within(0.01));
    assertThat(mean(secondYear, nowcast -> nowcast.realized().variance()))
        .isCloseTo(0.04, withinPercentage(8));
  }

  @Test
  void stateDoesNotGrowWithTheNumberOfTicks() {
    assertThat(savedSize(walk(DAY, 1, 1))).isEqualTo(savedSize(walk(DAY, 10, 1))).isLessThan(6144);
  }

  private static int savedSize(List<Tick> ticks) {
    Sequencer sequencer = new Sequencer(DEFAULTS);
    ticks.forEach(print -> sequencer.accept(print, new Recording()));
    StateWriter state = new StateWriter();
    sequencer.save(state);
    return state.toBytes().length;
  }

  private static TickMeasures measure(List<Tick> ticks) {
    return Recording.of(FINALS, ticks).measures.get(0);
  }

  private static <T> double mean(List<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).average().orElseThrow();
  }
}

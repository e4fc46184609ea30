package io.vrpmon.internal.model.market.sequencing;

import static io.vrpmon.internal.model.market.sequencing.Recording.DEFAULTS;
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

import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Cumulants;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.ParameterChange;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SequencerTest {
  private final Sequencer sequencer = new Sequencer(DEFAULTS);
  private final Recording out = new Recording();

  @Test
  void aDailyRowBecomesOneFinalObservation() {
    Recording run =
        Recording.of(
            close("2020-03-02", 100),
            new MarketEvent.RateReport(at("2020-03-02T16:00"), 0.01),
            close("2020-03-03", 110),
            realized("2020-03-03", 0.05, NaN),
            realized("2020-03-03", NaN, 0.04),
            index("2020-03-03T16:15", 0.09));

    assertThat(run.journal).hasSize(2);
    assertThat(run.last().logReturn()).isCloseTo(Math.log(1.1), within(1e-14));
    assertThat(run.last().realized()).isEqualTo(RealizedMeasures.of(0.05, 0.04));
    assertThat(run.last().implied()).extracting(ImpliedVariance::variance).containsExactly(0.09);
    assertThat(run.last().rate()).isEqualTo(0.01);
    assertThat(run.last().stale()).isEmpty();
  }

  @Test
  void aCloseMakesASessionOnAHolidayButOtherFiguresDoNot() {
    Recording run =
        Recording.of(
            close("2020-01-17", 100),
            index("2020-01-18T16:00", 0.04),
            realized("2020-01-19", 0.01, NaN),
            close("2020-01-20", 101),
            realized("2020-01-20", 0.01, NaN));

    assertThat(run.finals())
        .extracting(observation -> observation.date().toString())
        .containsExactly("2020-01-17", "2020-01-20");
    assertThat(run.last().has(Channel.REALIZED)).isTrue();
    assertThat(run.rejections)
        .extracting(Rejection::kind)
        .containsExactly(Rejection.Kind.NO_SESSION);
  }

  @Test
  void aReturnAcrossAGapIsLeftOutAndNamedStale() {
    List<Observation> finals =
        Recording.of(
                close("2020-02-13", 99),
                close("2020-02-14", 100),
                close("2020-02-19", 101),
                close("2020-03-23", 70),
                close("2020-03-24", 71),
                index("2020-03-25T16:00", 0.3),
                close("2020-03-26", 80))
            .finals();

    assertThat(finals)
        .extracting(observation -> observation.has(Channel.RETURN))
        .containsExactly(false, true, true, false, true, false, false);
    assertThat(finals.get(3).stale()).containsExactly(Channel.RETURN);
  }

  @Test
  void anIndexsClosesAndAFundsTicksAreNeverSubtracted() {
    List<MarketEvent> events =
        new ArrayList<>(List.of(close("2020-03-02", 1000), close("2020-03-03", 1010)));
    events.addAll(walk("2020-03-03", 60, 1));
    Recording run = Recording.of(DEFAULTS, events);

    assertThat(run.nowcasts()).hasSize(78).noneMatch(nowcast -> nowcast.has(Channel.RETURN));
    assertThat(run.last().logReturn()).isCloseTo(Math.log(1.01), within(1e-14));
  }

  @Test
  void lateDuplicateAndImpossibleEventsAreRejectedAndTheRestGoOn() {
    Stream.of(
            close("2020-03-02", 101),
            close("2020-03-02", 100),
            tick(at("2020-03-03T10:00"), -1),
            index("2020-03-03T11:00", 400),
            index("2020-03-03T11:00", 0.04),
            realized("2020-03-02", 0.04, NaN),
            close("2020-03-03", 10_200),
            close("2020-03-03", 102))
        .forEach(event -> sequencer.accept(event, out));
    sequencer.finish(out);

    assertThat(out.rejections)
        .extracting(rejection -> rejection.kind().name())
        .containsExactly("IMPOSSIBLE", "IMPOSSIBLE", "DUPLICATE", "LATE", "DUPLICATE");
    assertThat(out.rejections.get(0).reason()).isEqualTo("the price must be positive, not -1.0");
    assertThat(out.last().logReturn()).isCloseTo(Math.log(1.02), within(1e-14));
  }

  @Test
  void aSessionClosesWhenTheFeedGoesQuietAndNamesWhatIsStale() {
    walk("2020-03-02", 60, 1).forEach(tick -> sequencer.accept(tick, out));
    sequencer.accept(index("2020-03-02T16:15", 0.04), out);
    walk("2020-03-03", 60, 2).subList(0, 31).forEach(tick -> sequencer.accept(tick, out));

    sequencer.advanceTo(at("2020-03-03T10:30"), out);
    assertThat(out.last().stale()).isEmpty();
    sequencer.advanceTo(at("2020-03-03T10:35"), out);
    assertThat(out.last().stale()).containsExactly(Channel.RETURN, Channel.REALIZED);
    sequencer.advanceTo(sequencer.closesAt().orElseThrow(), out);

    assertThat(out.last().isFinal()).isTrue();
    assertThat(out.last().has(Channel.REALIZED)).isFalse();
    assertThat(out.last().stale())
        .containsExactly(Channel.RETURN, Channel.REALIZED, Channel.BIPOWER, Channel.IMPLIED);
  }

  @Test
  void aLiveFeedThatIsDeadForAWholeSessionStillHasThatSessionJournaled() {
    walk("2020-03-05", 60, 1).forEach(tick -> sequencer.accept(tick, out));
    walk("2020-03-06", 60, 1).forEach(tick -> sequencer.accept(tick, out));

    sequencer.silentUntil(at("2020-03-09T10:05"), out);
    assertThat(out.last().time()).isEqualTo(at("2020-03-09T10:05"));
    assertThat(out.last().stale()).contains(Channel.RETURN);
    sequencer.silentUntil(at("2020-03-09T23:00"), out);

    assertThat(out.finals())
        .extracting(observation -> observation.date().getDayOfMonth())
        .containsExactly(5, 6, 9);
    assertThat(out.last().stale()).contains(Channel.RETURN, Channel.REALIZED);
  }

  @Test
  void parametersTakeEffectAtASessionBoundaryAndNeverOnDataTheySaw() {
    sequencer.offer(set("dated", null, LocalDate.parse("2020-03-05")));
    sequencer.offer(set("fitted", LocalDate.parse("2020-03-05"), null));
    sequencer.offer(set("future", null, LocalDate.parse("2030-01-01")));
    List<MarketEvent.Tick> ticks = walk("2020-03-02", 300, 1);
    ticks.subList(0, 10).forEach(tick -> sequencer.accept(tick, out));
    sequencer.offer(set("mistake", null, null));
    sequencer.offer(set("midday", null, null));
    ticks.subList(10, 79).forEach(tick -> sequencer.accept(tick, out));
    IntStream.rangeClosed(3, 6)
        .forEach(day -> sequencer.accept(close("2020-03-0" + day, 100), out));
    sequencer.finish(out);

    assertThat(out.journal.subList(79, out.journal.size()))
        .extracting(
            entry ->
                entry instanceof ParameterChange change
                    ? change.set().version()
                    : "" + entry.date().getDayOfMonth())
        .containsExactly("midday", "3", "4", "dated", "5", "fitted", "6");
  }

  @Test
  void theSettingSaysWhoseRealizedVarianceWins() {
    List<MarketEvent> events = new ArrayList<>(walk("2020-03-02", 60, 1));
    events.add(realized("2020-03-02", 0.5, NaN));
    SequencerSettings own = DEFAULTS.withRealizedSource(SequencerSettings.Source.OWN);
    Recording measured = Recording.of(own, events);

    assertThat(Recording.of(DEFAULTS, events).last().realized())
        .isEqualTo(RealizedMeasures.of(0.5, NaN));
    assertThat(measured.last().realized().variance())
        .isEqualTo(252 * measured.measures.get(0).variance());
    assertThat(Recording.of(own.withSubsampling(true), events).last().realized().variance())
        .isEqualTo(252 * measured.measures.get(0).subsampledVariance());
    assertThat(
            Recording.of(own, List.of(realized("2020-03-02", 0.5, NaN)))
                .last()
                .realized()
                .variance())
        .isEqualTo(0.5);
  }

  @Test
  void skewnessAndTheIndexGiveTheCumulantsOfAJumpDiffusion() {
    double diffusion = 0.002;
    double jumps = 0.15;
    double size = -0.1;
    double second = diffusion + jumps * size * size;
    double third = jumps * size * size * size;
    double logContract = diffusion + 2 * jumps * (Math.expm1(size) - size);
    Instant bell = at("2020-03-02T16:00");

    Cumulants found =
        Recording.of(
                index("2020-03-02T16:00", logContract * 365 / 30),
                new MarketEvent.ImpliedReport(bell, List.of(), third / Math.pow(second, 1.5)))
            .last()
            .cumulants()
            .get(0);

    assertThat(found.second()).isCloseTo(second, withinPercentage(0.05));
    assertThat(found.third()).isCloseTo(third, withinPercentage(0.1));
  }

  @Test
  void aMorningIndexValueDoesNotPassForTheClose() {
    Observation closed =
        Recording.of(index("2020-03-02T10:00", 0.04), close("2020-03-02", 100)).last();

    assertThat(closed.implied()).isEmpty();
    assertThat(closed.stale()).containsExactly(Channel.IMPLIED);
  }

  private static ParameterSet set(String version, LocalDate through, LocalDate from) {
    return new ParameterSet(
        "desk", version, Map.of("kappa", 1.0), Map.of(), List.of(), through, from);
  }
}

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

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.events.MarketEvent;
import io.vrpmon.internal.model.market.events.MarketEvent.Tick;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LateEventsTest {
  private static final String DAY = "2020-03-03";

  private final Recording out = new Recording();
  private Sequencer sequencer = new Sequencer(DEFAULTS);

  @Test
  void aFeedThatStallsAndThenSendsItsBufferClosesAsIfItHadNot() {
    List<Tick> ticks = walk(DAY, 5, 1);
    ticks.set(1_100, tick(ticks.get(1_100).time(), 90));
    ticks.subList(0, 1_000).forEach(this::offer);
    sequencer.silentUntil(ticks.get(1_240).time(), out);
    ticks.subList(1_000, ticks.size()).forEach(this::offer);
    sequencer.finish(out);
    Recording inOrder = Recording.of(DEFAULTS, ticks);

    assertThat(out.rejections).hasSize(1).isEqualTo(inOrder.rejections);
    assertThat(out.last()).isEqualTo(inOrder.last());
    assertThat(out.nowcasts().subList(21, 78)).isEqualTo(inOrder.nowcasts().subList(21, 78));
  }

  @ParameterizedTest
  @CsvSource({"1, 7", "2, 20", "3, 60", "4, 300", "5, 300"})
  void ticksInAnyOrderAndSentTwiceCloseAsTheSortedOnesDo(int seed, int stepSeconds) {
    List<Tick> ticks = walk(DAY, stepSeconds, seed);
    var random = new Random(seed);
    List<Tick> late = new ArrayList<>();
    for (int i = 0; i < ticks.size(); i++) {
      boolean inGap = i > ticks.size() / 2 && i < ticks.size() * 0.55;
      if (i == 0 || inGap || random.nextInt(5) == 0) {
        late.add(ticks.get(i));
      } else {
        offer(ticks.get(i));
      }
    }
    late.addAll(ticks.subList(10, 20));
    Collections.shuffle(late, random);
    restart();
    late.forEach(this::offer);
    sequencer.finish(out);

    assertThat(out.rejections).isEmpty();
    assertThat(out.last()).isEqualTo(Recording.of(DEFAULTS, ticks).last());
  }

  @Test
  void aNowcastGivesTheTrueAgeOfEachInput() {
    walk("2020-03-02", 60, 1).forEach(this::offer);
    offer(index(DAY + "T09:50", 0.04));
    walk(DAY, 60, 2).subList(21, 29).forEach(this::offer);
    sequencer.advanceTo(at(DAY + "T10:05"), out);

    assertThat(out.last().timing().ages())
        .isEqualTo(Map.of(Channel.RETURN, 7 * 60.0, Channel.IMPLIED, 15 * 60.0));
  }

  @Test
  void aLateStrayPrintAndALateReturnAreRejected() {
    List<Tick> ticks = walk(DAY, 60, 1);
    ticks.forEach(this::offer);
    offer(tick(ticks.get(50).time(), 1.03 * ticks.get(50).price()));
    offer(new Tick(ticks.get(50).time(), NaN, 0.001));
    sequencer.finish(out);

    assertThat(out.rejections)
        .extracting(Rejection::kind)
        .containsExactly(Rejection.Kind.STRAY_PRINT, Rejection.Kind.LATE);
    assertThat(out.last()).isEqualTo(Recording.of(DEFAULTS, ticks).last());
  }

  @Test
  void aLateFigureCountsUnlessANewerOneIsIn() {
    offer(new MarketEvent.RateReport(at(DAY + "T12:00"), 0.02));
    sequencer.advanceTo(at(DAY + "T16:20"), out);
    offer(index(DAY + "T16:15", 0.05));
    offer(index(DAY + "T16:00", 0.04));
    offer(new MarketEvent.RateReport(at(DAY + "T09:00"), 0.01));
    sequencer.finish(out);

    assertThat(out.rejections).isEmpty();
    assertThat(out.last().implied()).extracting(ImpliedVariance::variance).containsExactly(0.05);
    assertThat(out.last().rate()).isEqualTo(0.02);
  }

  @Test
  void theLastCloseAndTheLastOfEachRealizedMeasureWin() {
    Stream.of(
            close("2020-03-02", 100),
            close(DAY, 103),
            realized(DAY, 0.05, 0.04),
            realized(DAY, 0.07, NaN))
        .forEach(this::offer);
    restart();
    Stream.of(close(DAY, 102), realized(DAY, 0.06, NaN)).forEach(this::offer);
    sequencer.finish(out);

    assertThat(out.last().logReturn()).isCloseTo(Math.log(1.02), within(1e-14));
    assertThat(out.last().realized().variance()).isEqualTo(0.06);
    assertThat(out.last().realized().bipower()).isEqualTo(0.04);
    assertThat(out.rejections)
        .extracting(Rejection::event)
        .containsExactly(realized(DAY, 0.07, NaN), close(DAY, 103));
  }

  private void offer(MarketEvent event) {
    sequencer.accept(event, out);
  }

  private void restart() {
    var state = new StateWriter();
    sequencer.save(state);
    sequencer = Sequencer.restore(DEFAULTS, new StateReader(state.toBytes()));
  }
}

package io.vrpmon.internal.model.monitor.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.Vintage;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AlertsTest {
  private final ModelAlerts alerts = new ModelAlerts();
  private final Episodes episodes = new Episodes();
  private final List<Output.Alert> published = new ArrayList<>();
  private final Consumer<Output> out = output -> published.add((Output.Alert) output);
  private AlertRules rules = AlertRules.defaults();

  private static Stamp stamp(boolean isFinal) {
    return new Stamp("X", "desk", LocalDate.EPOCH, Instant.EPOCH, isFinal, "v", Vintage.FIRST);
  }

  private void see(boolean isFinal, double intensity, double premium) {
    ModelAlerts.Figures figures =
        new ModelAlerts.Figures(intensity, 0, premium, 0.04, new Surprise.Size(0, ""));
    alerts.judge(stamp(isFinal), figures, true, rules, episodes, out);
    if (isFinal) {
      alerts.remember(figures);
    }
  }

  private void calmQuarter() {
    IntStream.range(0, 63).forEach(t -> see(true, 4, t % 2 == 0 ? -0.009 : -0.011));
  }

  @Test
  void aSpikeFiresOnANowcastAndResolvesOnceOnAFinalBelowTheLowerLevel() {
    calmQuarter();
    see(false, 20, -0.01);
    see(false, 4, -0.01);
    see(false, 20, -0.01);
    see(true, 10, -0.01);
    assertThat(published)
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.value()).isCloseTo(5, within(1e-9));
              assertThat(alert.message())
                  .isEqualTo("jump risk is 20 jumps a year, 5 times its recent 4; threshold 2.5");
            });
    see(true, 5, -0.01);
    see(true, 9, -0.01);
    assertThat(published).extracting(Output.Alert::firing).containsExactly(true, false);
  }

  @Test
  void thePremiumFiresWhenExtremeAndWhenInverted() {
    calmQuarter();
    DoubleStream.of(-0.02, -0.01, 0.002, 0.005, 0.001, -0.001)
        .forEach(premium -> see(true, 4, premium));
    assertThat(published)
        .extracting(Output.Alert::firing)
        .containsExactly(true, false, true, false);
    assertThat(published.get(0).message()).contains("standard deviations richer than of late");
    assertThat(published.get(2).message()).contains("is inverted, and volatility is cheap");
  }

  @Test
  void turningARuleOffEndsItsEpisode() {
    calmQuarter();
    see(true, 20, -0.01);
    rules = rules.with(AlertRules.Rule.named("Intensity-Spike"), null);
    see(true, 40, -0.01);
    see(true, 80, -0.01);
    assertThat(published).extracting(Output.Alert::firing).containsExactly(true, false);
  }

  @Test
  void staleInputsAreNamedOnceAnEpisode() {
    Stream.<Set<Channel>>of(Set.of(), Set.of(Channel.IMPLIED), Set.of(Channel.IMPLIED), Set.of())
        .forEach(stale -> episodes.judgeInputs(stamp(false), rules, stale, out));
    assertThat(published).extracting(Output.Alert::firing).containsExactly(true, false);
    assertThat(published.get(0).message()).contains("implied");
  }

  @Test
  void aResolveLevelAboveTheFireLevelIsRefused() {
    assertThatThrownBy(() -> new AlertRules.Levels(2, 3)).isInstanceOf(InvalidInputException.class);
  }
}

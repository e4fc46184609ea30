package io.vrpmon.internal.model.monitor.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.Vintage;
import io.vrpmon.internal.testing.Outputs;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlertsTest {
  private static final Observation CLOSE =
      Observation.empty(LocalDate.EPOCH, Instant.EPOCH).withReturn(0.01);
  private static final Observation NOWCAST = CLOSE.asNowcast(Instant.EPOCH, 0.5);
  private static final List<ImpliedVariance> QUOTE =
      List.of(new ImpliedVariance(ImpliedVariance.Kind.LOG_CONTRACT, 30, 0.04));

  private final RecentLevels levels = new RecentLevels();
  private final StaleInputs inputs = new StaleInputs();
  private final OpenAlerts open = new OpenAlerts();
  private final Outputs published = new Outputs(new ArrayList<>());
  private AlertRules rules = AlertRules.defaults();

  private static Stamp stamp(Observation seen) {
    return new Stamp("X", "desk", seen.date(), seen.time(), seen.isFinal(), "v", Vintage.FIRST);
  }

  private Judge judge() {
    return new Judge(rules, open, verdict -> {}, published.list()::add);
  }

  private void see(Observation seen, double intensity, double premium) {
    var step = new RecentLevels.Step(intensity, premium, 0.04, new Surprise.Size(0, ""));
    List<Object> findings = new ArrayList<>(levels.read(step, true));
    findings.add(0, new Output.RiskAversion(stamp(seen), "other", 0, intensity, 0, 0, 0));
    judge().model(seen, findings, true);
    if (seen.isFinal()) {
      levels.remember(step);
    }
  }

  private void seeInputs(List<Set<Channel>> needs, Observation... steps) {
    for (Observation seen : steps) {
      judge().inputs(stamp(seen), inputs.read(seen, needs));
      if (seen.isFinal()) {
        inputs.remember(seen);
      }
    }
  }

  private void calmQuarter() {
    IntStream.range(0, 63).forEach(t -> see(CLOSE, 4, t % 2 == 0 ? -0.009 : -0.011));
  }

  private List<Output.Alert> alerts() {
    return published.all(Output.Alert.class);
  }

  @Test
  void aSpikeFiresOnANowcastAndResolvesOnceOnACloseBelowTheLowerLevel() {
    calmQuarter();

    see(NOWCAST, 20, -0.01);
    see(NOWCAST, 4, -0.01);
    see(NOWCAST, 20, -0.01);
    see(CLOSE, 10, -0.01);

    assertThat(alerts()).hasSize(1);
    assertThat(alerts().get(0).value()).isCloseTo(5, within(1e-9));
    assertThat(alerts().get(0).message())
        .isEqualTo("jump risk is 20 jumps a year, 5 times its recent 4; threshold 2.5");
    assertThat(alerts().get(0).arithmetic())
        .isEqualTo("intensity_ratio = intensity / its recent mean = 20 / 4 = 5 >= 2.5");
    assertThat(published.all(Output.Ongoing.class))
        .extracting(ongoing -> ongoing.now().message())
        .containsExactly(
            "jump risk is 4 jumps a year, 1 times its recent 4; resolves below 2 at a close",
            "jump risk is 20 jumps a year, 5 times its recent 4; resolves below 2",
            "jump risk is 10 jumps a year, 2.5 times its recent 4; resolves below 2");

    see(CLOSE, 5, -0.01);
    see(CLOSE, 9, -0.01);

    assertThat(alerts()).extracting(Output.Alert::firing).containsExactly(true, false);
  }

  @Test
  void anInversionHasItsOwnEpisodeWhichARichPremiumsEndLeavesOn() {
    calmQuarter();

    DoubleStream.of(-0.02, 0.005, 0.001, -0.001).forEach(premium -> see(CLOSE, 4, premium));

    assertThat(alerts())
        .extracting(Output.Alert::rule, Output.Alert::firing)
        .containsExactly(
            tuple("premium", true),
            tuple("premium", false),
            tuple("inversion", true),
            tuple("inversion", false));
    assertThat(alerts().get(0).message()).contains("standard deviations richer than of late");
    assertThat(alerts().get(2).message()).contains("is inverted, and volatility is cheap");
    assertThat(alerts().get(2).arithmetic()).endsWith("= 0.005 / 0.04 = 0.125 >= 0.1");
  }

  @Test
  void inversionCanBeTuned() {
    rules = rules.with(List.of(RuleSpec.parse("name=inversion,fire=0.3,resolve=-0.1")));

    DoubleStream.of(0.01, 0.013, -0.002, -0.005).forEach(premium -> see(CLOSE, 4, premium));

    assertThat(alerts()).extracting(Output.Alert::value).containsExactly(0.013 / 0.04, -0.125);
  }

  @Test
  void aRuleOnLowValuesAndClosesOnlyFiresAtItsLevelAndResolvesAboveTheOther() {
    rules =
        new AlertRules(
            List.of(RuleSpec.parse("figure=risk_aversion.other,below=2,resolve=3,nowcasts=false")));

    see(NOWCAST, 1, 0);
    DoubleStream.of(2.1, 2, 3, Double.NaN, 3.1).forEach(value -> see(CLOSE, value, 0));

    assertThat(alerts())
        .extracting(Output.Alert::arithmetic)
        .containsExactly("risk_aversion.other = 2 <= 2", "risk_aversion.other = 3.1 > 3");
  }

  @Test
  void aSessionWithNoDataEndsNoEpisode() {
    see(CLOSE, 4, 0.01);
    see(Observation.empty(LocalDate.EPOCH, Instant.EPOCH), 4, -0.01);

    assertThat(alerts()).extracting(Output.Alert::firing).containsExactly(true);
  }

  @Test
  void anInputThatNeverBeganIsOneEpisodeUntilItComes() {
    List<Set<Channel>> needs =
        List.of(Set.of(Channel.RETURN), Set.of(Channel.IMPLIED, Channel.OPTIONS));

    seeInputs(needs, NOWCAST, CLOSE, NOWCAST, CLOSE, NOWCAST, NOWCAST, CLOSE);
    assertThat(alerts()).extracting(Output.Alert::firing).containsExactly(true);

    seeInputs(needs, NOWCAST.withImplied(QUOTE));
    assertThat(alerts())
        .extracting(Output.Alert::message)
        .containsExactly(
            "stale inputs: implied, options; threshold 1", "stale inputs: none; resolves below 1");
  }

  @Test
  void aDailyInputThatStoppedIsOneEpisodeAndOneThatIsOnlyDailyIsNone() {
    List<Set<Channel>> needs = List.of(Set.of(Channel.IMPLIED));
    Observation whole = CLOSE.withImplied(QUOTE);
    Observation lacking = CLOSE.withStale(Set.of(Channel.IMPLIED));

    seeInputs(needs, whole, NOWCAST, whole, NOWCAST);
    assertThat(alerts()).isEmpty();

    seeInputs(needs, lacking, NOWCAST, lacking, NOWCAST, whole, NOWCAST);
    assertThat(alerts())
        .extracting(Output.Alert::firing, alert -> alert.stamp().isFinal())
        .containsExactly(tuple(true, true), tuple(false, true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          figure=percentil,above=95                       | try percentile
          figure=book.var,above=1                         | book.var99
          figure=percentile                               | either above or below
          figure=percentile,above=95,below=5              | either above or below
          figure=percentile,above=950                     | from 0 to 100
          figure=percentile,above=95,resolve=96           | at most the 95
          figure=percentile,below=5,resolve=4             | at least the 5
          figure=percentile,above=NaN                     | must be a number
          figure=vrp,above=1e999                          | finite
          figure=percentile,above=95,severity=page        | info, warning or critical
          figure=percentile,above=95,position=a           | position: does not apply
          figure=volatility,above=40,horizon=30           | horizon: does not apply
          figure=return.var99,above=0.1,horizon=30        | [1, 5, 22] sessions
          figure=percentile,above=95,above=96             | each key once
          figure=percentile,fire=95                       | fire: unknown key
          name=a/b,figure=percentile,above=95             | letters, digits
          name=jump,figure=percentile,above=95            | built-in
          name=forgotten,figure=percentile,above=95       | raised by the service
          name=jump,fire=0                                | must be positive
          name=jumps,fire=1                               | unknown alert rule
          above=3                                         | needs a figure
          """)
  void aFaultyRuleIsRefusedWithItsCause(String rule, String cause) {
    assertThatThrownBy(() -> RuleSpec.parse(rule))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }
}

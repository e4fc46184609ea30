package io.vrpmon.internal.model.market.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RateCurveTest {
  private static final double[] DAYS = {
    30, 60, 91, 182, 365, 730, 1095, 1825, 2555, 3650, 7300, 10950
  };

  /** The yields and rates are those of the sample calculation in Cboe's methodology. */
  @Test
  void cboesSampleCurveGivesItsTwoRates() {
    RateCurve curve = of(0.03, 0.02, 0.04, 0.05, 0.08, 0.11, 0.22, 0.59, 1.00, 1.37, 2.03, 2.21);

    assertThat(100 * curve.rate(25)).isCloseTo(0.031664, within(1e-6));
    assertThat(100 * curve.rate(32)).isCloseTo(0.028797, within(1e-6));
  }

  @Test
  void aRateNeverLeavesItsNeighboursAndIsFlatPastTheLast() {
    RateCurve curve = of(1, 5, 5, 5.1);
    double five = 2 * Math.log(1.025);

    assertThat(curve.rate(75)).isCloseTo(five, within(1e-15));
    assertThat(curve.rate(45)).isBetween(curve.rate(30), five);
    assertThat(curve.rate(5000)).isEqualTo(curve.rate(182));
    assertThat(of(4, 6).rate(45)).isCloseTo(five, within(1e-15));
    assertThat(of(5).rate(1)).isCloseTo(five, within(1e-15));
  }

  @Test
  void yieldsInPerCentOrOfOneMaturityAreRefused() {
    RateCurve.Point point = new RateCurve.Point(30, 0.05);

    assertThatThrownBy(of(500, 510)::check).hasMessageContaining("annual decimal");
    assertThatThrownBy(new RateCurve(List.of(point, point))::check)
        .hasMessageContaining("same days");
  }

  private static RateCurve of(double... perCent) {
    return new RateCurve(
        IntStream.range(0, perCent.length)
            .mapToObj(i -> new RateCurve.Point(DAYS[i], perCent[i] / 100))
            .toList());
  }
}

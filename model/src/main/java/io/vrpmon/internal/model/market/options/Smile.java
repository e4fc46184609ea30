package io.vrpmon.internal.model.market.options;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Black;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A strip's implied volatilities by log strike, as Black deviations: volatility times the root of
 * the time to expiry.
 *
 * @param reliability each quote's weight in a fit, from 0 to 1. It is low where the spread is a
 *     large part of the price
 */
record Smile(double[] logStrikes, double[] deviations, double[] reliability) {
  /** A quote counts half when its half-spread is this share of its price. */
  private static final double HALF_WEIGHT_SPREAD = 0.2;

  private static final int MIN_POINTS = 7;

  /** A flat wing is summed over this many of its own deviations. */
  private static final double WING_DEVIATIONS = 6;

  private static final int WING_STEPS = 60;

  static CheckedValue<Smile> of(Strip strip) {
    return of(strip.points(), strip::outOfTheMoney, strip.forward(), MIN_POINTS);
  }

  /** The smile of options that are all out of the money. */
  static CheckedValue<Smile> of(List<Strip.Point> options, double forward, int minPoints) {
    return of(options, Strip.Point::price, forward, minPoints);
  }

  private static CheckedValue<Smile> of(
      List<Strip.Point> options,
      ToDoubleFunction<Strip.Point> outOfTheMoney,
      double forward,
      int minPoints) {
    List<double[]> points = new ArrayList<>();
    for (Strip.Point point : options) {
      double logStrike = PortableMath.log(point.strike() / forward);
      double deviation = Black.deviation(logStrike, outOfTheMoney.applyAsDouble(point) / forward);
      double noise = point.halfSpread() / point.price() / HALF_WEIGHT_SPREAD;
      if (deviation > 0) {
        points.add(new double[] {logStrike, deviation, 1 / (1 + noise * noise)});
      }
    }
    return points.size() < minPoints
        ? CheckedValue.bad(Quality.SPARSE_STRIKES)
        : CheckedValue.good(new Smile(column(points, 0), column(points, 1), column(points, 2)));
  }

  double lowest() {
    return logStrikes[0];
  }

  double highest() {
    return logStrikes[logStrikes.length - 1];
  }

  private static double[] column(List<double[]> points, int index) {
    return points.stream().mapToDouble(point -> point[index]).toArray();
  }

  /**
   * The deviation at any log strike: linear in the strike between quotes, and flat beyond them
   * (Martin, Forbes and Grose, 2009, section 6).
   */
  double interpolate(double logStrike) {
    int found = Arrays.binarySearch(logStrikes, logStrike);
    int above = found >= 0 ? found : -found - 1;
    if (above == 0 || above == logStrikes.length) {
      return deviations[Math.max(above - 1, 0)];
    }
    double base = logStrikes[above - 1];
    double share =
        (PortableMath.exp(logStrike - base) - 1) / (PortableMath.exp(logStrikes[above] - base) - 1);
    return deviations[above - 1] + share * (deviations[above] - deviations[above - 1]);
  }

  /** What the flat wings beyond the last quotes put into the third moment, ignoring signs. */
  double unquotedThirdMoment() {
    return wing(0, -1) + wing(logStrikes.length - 1, 1);
  }

  private double wing(int edge, int direction) {
    double step = WING_DEVIATIONS * deviations[edge] / WING_STEPS;
    double sum = 0;
    for (int i = 0; i < WING_STEPS; i++) {
      double k = logStrikes[edge] + direction * (i + 0.5) * step;
      sum += Moments.thirdWeight(k) * Black.price(k, deviations[edge]) * PortableMath.exp(-k);
    }
    return Math.abs(sum * step);
  }
}

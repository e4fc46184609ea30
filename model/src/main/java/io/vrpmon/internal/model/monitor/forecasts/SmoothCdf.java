package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A distribution small enough to keep until its outcome arrives: the log odds of the distribution
 * function, as a monotone cubic (Fritsch and Butland, 1984) through a few quantiles. Beyond them it
 * is linear, so the tails are exponential, or power laws on the log scale, and no outcome has zero
 * density.
 */
final class SmoothCdf {
  private static final int KNOTS = 13;

  /**
   * The knots are this far apart in log odds, which puts the outer ones at the 0.45% and 99.55%
   * quantiles.
   */
  private static final double LOG_ODDS_STEP = 0.9;

  private static final int GRID_POINTS = 41;
  private static final int CRPS_INTERVALS = 64;

  /** This least distance between knots keeps the density finite when the draws are all equal. */
  private static final double MIN_SPACING = 1e-12;

  /** A realized variance of zero is scored as this: a volatility of 0.01%. */
  private static final double MIN_POSITIVE = 1e-8;

  private final boolean logScale;
  private final double[] knots;

  private SmoothCdf(boolean logScale, double[] knots) {
    this.logScale = logScale;
    this.knots = knots;
  }

  static SmoothCdf fit(Draws draws, boolean logScale) {
    SmoothCdf cdf = new SmoothCdf(logScale, new double[KNOTS]);
    for (int k = 0; k < KNOTS; k++) {
      double knot = cdf.toScale(draws.quantile(logistic(knotLogOdds(k))));
      cdf.knots[k] = k == 0 ? knot : Math.max(knot, cdf.knots[k - 1] + MIN_SPACING);
    }
    return cdf;
  }

  static SmoothCdf read(StateReader in) {
    return new SmoothCdf(in.readBoolean(), in.readDoubles());
  }

  void save(StateWriter out) {
    out.writeBoolean(logScale).writeDoubles(knots);
  }

  double probabilityBelow(double value) {
    return logistic(curve(toScale(value)).logOdds);
  }

  double logDensity(double value) {
    double x = toScale(value);
    Point point = curve(x);
    double size = Math.abs(point.logOdds);
    double tail = 1 + PortableMath.exp(-size);
    return PortableMath.log(point.slope / (tail * tail)) - size - (logScale ? x : 0);
  }

  /** The continuous ranked probability score: the integral of (F - step at the outcome) squared. */
  double crps(double outcome) {
    double reach = (knots[KNOTS - 1] - knots[0]) / 4;
    double low = knots[0] - reach;
    double high = knots[KNOTS - 1] + reach;
    double inside = Math.max(low, Math.min(high, toScale(outcome)));
    return squaredGap(low, inside, 0)
        + squaredGap(inside, high, 1)
        + Math.abs(outcome - fromScale(inside));
  }

  private double squaredGap(double from, double to, double level) {
    double width = (to - from) / CRPS_INTERVALS;
    double sum = 0;
    for (int i = 0; i < CRPS_INTERVALS; i++) {
      double x = from + (i + 0.5) * width;
      double gap = logistic(curve(x).logOdds) - level;
      sum += gap * gap * (logScale ? fromScale(x) : 1);
    }
    return sum * width;
  }

  /**
   * The points at which the density is published: evenly spaced on the distribution's own scale,
   * over its central 99%.
   */
  List<Double> grid() {
    double step = (knots[KNOTS - 1] - knots[0]) / (GRID_POINTS - 1);
    return IntStream.range(0, GRID_POINTS).mapToObj(i -> fromScale(knots[0] + i * step)).toList();
  }

  private record Point(double logOdds, double slope) {}

  private Point curve(double x) {
    if (x <= knots[0] || x >= knots[KNOTS - 1]) {
      int end = x <= knots[0] ? 0 : KNOTS - 1;
      return new Point(knotLogOdds(end) + slopeAt(end) * (x - knots[end]), slopeAt(end));
    }
    int k = 0;
    while (x > knots[k + 1]) {
      k++;
    }
    double width = knots[k + 1] - knots[k];
    double t = (x - knots[k]) / width;
    double left = slopeAt(k) * width;
    double right = slopeAt(k + 1) * width;
    double square = 3 * LOG_ODDS_STEP - 2 * left - right;
    double cube = left + right - 2 * LOG_ODDS_STEP;
    return new Point(
        knotLogOdds(k) + t * (left + t * (square + t * cube)),
        (left + t * (2 * square + 3 * t * cube)) / width);
  }

  /** The harmonic mean of the neighbouring secants, which keeps the cubic rising. */
  private double slopeAt(int k) {
    int from = Math.max(0, k - 1);
    int to = Math.min(KNOTS - 1, k + 1);
    return (to - from) * LOG_ODDS_STEP / (knots[to] - knots[from]);
  }

  private double toScale(double value) {
    return logScale ? PortableMath.log(Math.max(value, MIN_POSITIVE)) : value;
  }

  private double fromScale(double x) {
    return logScale ? PortableMath.exp(x) : x;
  }

  private static double knotLogOdds(int k) {
    return (k - (KNOTS - 1) / 2.0) * LOG_ODDS_STEP;
  }

  private static double logistic(double logOdds) {
    return 1 / (1 + PortableMath.exp(-logOdds));
  }
}

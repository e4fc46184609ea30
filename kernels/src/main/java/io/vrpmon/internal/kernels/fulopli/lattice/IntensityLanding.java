package io.vrpmon.internal.kernels.fulopli.lattice;

import static io.vrpmon.internal.kernels.fulopli.Coefficients.FLOOR;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.fulopli.Coefficients;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * The next lattice's intensities, and the share of each present column that lands on each of them.
 * Branches are numbered as in {@link VarianceLanding#at}.
 */
final class IntensityLanding {
  /** A step reaches this many standard deviations, beyond which its probability is 1e-32. */
  private static final double MAX_SHOCK = 12;

  /** A step narrower than this share of the spacing could miss every point, so it is drawn. */
  private static final double MIN_SD_TO_SPACING = 0.4;

  private final Diffusion law;
  private final double years;
  private final int[] firstTarget;
  private final double[][] shares;

  /**
   * The floor, which takes all that falls under it; the lattice's points; those that were drawn.
   */
  final double[] targets;

  IntensityLanding(
      Coefficients model,
      Points points,
      int[] columnStarts,
      double years,
      DoubleUnaryOperator spacing,
      RandomStream random) {
    this.years = years;
    law = model.intensity();
    int columns = columnStarts.length - 1;
    double[] means = new double[2 * columns];
    double[] sds = new double[2 * columns];
    double low = Double.POSITIVE_INFINITY;
    double high = FLOOR;
    for (int b = 0; b < means.length; b++) {
      double l = points.l[columnStarts[b % columns]];
      means[b] = law.step(l, years, 0) + (b < columns ? 0 : model.excitation());
      sds[b] = sd(l);
      low = Math.min(low, means[b] - MAX_SHOCK * sds[b]);
      high = Math.max(high, means[b] + MAX_SHOCK * sds[b]);
    }
    DoubleStream.Builder found = DoubleStream.builder().add(FLOOR);
    DoubleStream.Builder widths = DoubleStream.builder().add(0);
    for (AxisWalk walk = new AxisWalk(spacing, Math.max(low, 0), 1, random.uniform());
        walk.point() < high;
        walk.advance()) {
      if (walk.point() > FLOOR) {
        found.add(walk.point());
        widths.add(walk.width());
      }
    }
    double[] lattice = found.build().toArray();
    double[] latticeWidths = widths.build().toArray();
    double[] all = Arrays.copyOf(lattice, lattice.length + means.length);
    int count = lattice.length;
    firstTarget = new int[means.length];
    shares = new double[means.length][];
    for (int b = 0; b < means.length; b++) {
      if (sds[b] > MIN_SD_TO_SPACING * spacing.applyAsDouble(means[b])) {
        spread(b, means[b], sds[b], lattice, latticeWidths);
      } else {
        firstTarget[b] = count;
        shares[b] = new double[] {1};
        all[count++] = Math.max(means[b] + sds[b] * random.normal(), FLOOR);
      }
    }
    targets = Arrays.copyOf(all, count);
  }

  private double sd(double intensity) {
    return law.volatility() * law.scale(intensity) * Math.sqrt(years);
  }

  private void spread(int branch, double mean, double sd, double[] lattice, double[] widths) {
    int first = countBelow(lattice, mean - MAX_SHOCK * sd);
    double[] own = new double[countBelow(lattice, mean + MAX_SHOCK * sd) - first];
    for (int k = 0; k < own.length; k++) {
      double z = (lattice[first + k] - mean) / sd;
      own[k] =
          first + k == 0
              ? StandardNormal.cdf(z)
              : StandardNormal.density(z) * widths[first + k] / sd;
    }
    firstTarget[branch] = first;
    shares[branch] = own;
  }

  private static int countBelow(double[] ascending, double value) {
    int found = Arrays.binarySearch(ascending, value);
    return found < 0 ? -found - 1 : found;
  }

  /** Sets each target's mass from those of the branches {@code from} to {@code to - 1}. */
  void land(double[] masses, int from, int to, double[] landed) {
    Arrays.fill(landed, 0, targets.length, 0);
    for (int b = from; b < to; b++) {
      double[] own = shares[b];
      int first = firstTarget[b];
      double mass = masses[b];
      for (int k = 0; k < own.length; k++) {
        landed[first + k] += mass * own[k];
      }
    }
  }
}

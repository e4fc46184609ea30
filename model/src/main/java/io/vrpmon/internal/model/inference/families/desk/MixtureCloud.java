package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.desk.GaussianBank;
import io.vrpmon.internal.kernels.desk.Slot;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.sampling.Covariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.random.SobolSequenceGenerator;

/** Spreads Gaussians over mirrored Sobol points, which keeps each one's mean exactly. */
final class MixtureCloud {
  /** Enough for the 5% and 95% quantiles. A filter's particles may bring more. */
  static final Points USUAL_POINTS = new Points(256, 0);

  /** About how many points to take, and from where in their sequence. */
  record Points(int count, int first) {}

  private static final int SOBOL_POINTS = 2048;

  private static final double[][] NORMALS = normals();

  private final DeskState layout;
  private final double day;
  private final List<double[]> states = new ArrayList<>();
  private final DoubleStream.Builder weights = DoubleStream.builder();

  /** The next pair's place among the Sobol points. */
  private int next;

  MixtureCloud(DeskState layout, double day) {
    this.layout = layout;
    this.day = day;
  }

  private static double[][] normals() {
    SobolSequenceGenerator sobol = new SobolSequenceGenerator(Slot.FACTORS);
    // The first point is a corner, whose quantiles are infinite, and the second is the centre.
    return Stream.generate(sobol::nextVector)
        .skip(2)
        .limit(SOBOL_POINTS)
        .map(point -> Arrays.stream(point).map(StandardNormal::quantile).toArray())
        .toArray(double[][]::new);
  }

  /** Shares about so many points among a bank's Gaussians, by their weights. */
  static StateCloud of(GaussianBank bank, Points points, DeskState layout, double day) {
    MixtureCloud cloud = new MixtureCloud(layout, day);
    cloud.next = Math.floorMod(points.first, SOBOL_POINTS);
    for (int i = 0; i < bank.size(); i++) {
      double weight = bank.weight(i);
      if (weight > 0) {
        cloud.add(
            mean(bank, 0, i),
            new Covariance(covariance(bank, 0, 0, i)),
            bank.excitation(i),
            weight,
            (int) Math.max(1, Math.round(weight * points.count / 2)));
      }
    }
    return cloud.build();
  }

  /** The means of the factors that start at a slot, in one Gaussian of a bank. */
  static double[] mean(GaussianBank bank, int firstSlot, int index) {
    double[] mean = new double[Slot.FACTORS];
    Arrays.setAll(mean, slot -> bank.mean(firstSlot + slot, index));
    return mean;
  }

  static double[][] covariance(GaussianBank bank, int firstRow, int firstColumn, int index) {
    double[][] covariance = new double[Slot.FACTORS][Slot.FACTORS];
    for (int i = 0; i < Slot.FACTORS; i++) {
      for (int j = 0; j < Slot.FACTORS; j++) {
        covariance[i][j] = bank.covariance(firstRow + i, firstColumn + j, index);
      }
    }
    return covariance;
  }

  void add(double[] mean, Covariance spread, double excitation, double weight, int pairs) {
    double[] factors = new double[Slot.FACTORS];
    for (int pair = 0; pair < pairs; pair++) {
      double[] deviation = spread.correlate(NORMALS[next++ % SOBOL_POINTS]);
      for (int side = -1; side <= 1; side += 2) {
        for (int slot = 0; slot < Slot.FACTORS; slot++) {
          factors[slot] = mean[slot] + side * deviation[slot];
        }
        states.add(layout.of(factors, excitation, day));
        weights.add(weight / (2 * pairs));
      }
    }
  }

  StateCloud build() {
    return new StateCloud(states.toArray(double[][]::new), weights.build().toArray());
  }
}

package io.vrpmon.internal.model.inference.families.fulopli;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.fulopli.MixtureFilter;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Turns the default filter's Gaussians into weighted points, with more points for a heavier one.
 * Each Gaussian is replaced by the lognormal with its moments, which keeps states positive. The
 * points lie on a Fibonacci lattice, and are scaled to have the exact mean.
 */
final class LatticeCloud {
  /** Particles lighter than this are left out, since they move no published figure. */
  private static final double MIN_WEIGHT = 1e-9;

  private static final List<Lattice> LATTICES =
      List.of(
          Lattice.of(1, 0),
          Lattice.of(5, 3),
          Lattice.of(13, 8),
          Lattice.of(34, 21),
          Lattice.of(89, 55),
          Lattice.of(233, 144));

  /** A particle gets at least its weight times this many points. */
  private static final double POINTS_PER_UNIT_WEIGHT = 200;

  private LatticeCloud() {}

  /** Two uncorrelated standard normals, each stratified. */
  private record Lattice(double[] first, double[] second) {
    static Lattice of(int size, int stride) {
      double[] first = new double[size];
      double[] second = new double[size];
      Arrays.setAll(first, i -> StandardNormal.quantile((i + 0.5) / size));
      // The shift puts the centre on the lattice, which makes it symmetric.
      Arrays.setAll(second, i -> first[Math.floorMod((i - size / 2) * stride + size / 2, size)]);
      return new Lattice(first, second);
    }
  }

  /** The points for the rows that {@link MixtureFilter#particles} gives. */
  static StateCloud of(double[] particles) {
    List<double[]> states = new ArrayList<>();
    DoubleStream.Builder weights = DoubleStream.builder();
    double total = 0;
    for (int at = 0; at < particles.length; at += MixtureFilter.MOMENTS) {
      double weight = particles[at];
      if (weight >= MIN_WEIGHT) {
        double[][] points = toPoints(particles, at, latticeFor(weight));
        for (double[] point : points) {
          states.add(point);
          weights.add(weight / points.length);
        }
        total += weight;
      }
    }
    double scale = 1 / total;
    return new StateCloud(
        states.toArray(double[][]::new), weights.build().map(weight -> weight * scale).toArray());
  }

  private static Lattice latticeFor(double weight) {
    int i = 0;
    while (i < LATTICES.size() - 1
        && LATTICES.get(i).first().length < weight * POINTS_PER_UNIT_WEIGHT) {
      i++;
    }
    return LATTICES.get(i);
  }

  private static double[][] toPoints(double[] particles, int at, Lattice lattice) {
    double v = particles[at + 1];
    double l = particles[at + 2];
    double pvv = particles[at + 3];
    double pll = particles[at + 5];
    double sdV = Math.sqrt(PortableMath.log(1 + pvv / (v * v)));
    double sdL = Math.sqrt(PortableMath.log(1 + pll / (l * l)));
    double correlation = particles[at + 4] / Math.sqrt(pvv * pll);
    double independentShare = Math.sqrt(Math.max(1 - correlation * correlation, 0));
    double[][] points = new double[lattice.first().length][2];
    double sumV = 0;
    double sumL = 0;
    for (int i = 0; i < points.length; i++) {
      double z = lattice.first()[i];
      points[i][0] = PortableMath.exp(sdV * z);
      points[i][1] =
          PortableMath.exp(sdL * (correlation * z + independentShare * lattice.second()[i]));
      sumV += points[i][0];
      sumL += points[i][1];
    }
    for (double[] point : points) {
      point[0] *= v * points.length / sumV;
      point[1] *= l * points.length / sumL;
    }
    return points;
  }
}

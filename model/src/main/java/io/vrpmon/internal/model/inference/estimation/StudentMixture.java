package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.SystematicResampler;
import io.vrpmon.internal.kernels.Weights;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.special.Gamma;

/**
 * A mixture of multivariate Student densities, the samplers' picture of the posterior. Fulop and Li
 * (2015, 3.2) use normals; heavier tails keep a chain from sticking where the fit is too thin.
 */
final class StudentMixture implements Density {
  record Component(double weight, double[] mean, Covariance scale) {
    double[] whiten(double[] position) {
      return scale.whiten(Vectors.plus(position, -1, mean));
    }

    double[] colour(double[] white) {
      return Vectors.plus(mean, 1, scale.colour(white));
    }
  }

  private final List<Component> components;
  private final int dimension;
  private final double freedom;
  private final double[] logConstants;

  StudentMixture(List<Component> components) {
    this.components = List.copyOf(components);
    dimension = components.get(0).mean().length;
    // With fewer degrees of freedom than dimensions, most draws would miss the posterior's shell.
    freedom = dimension + 6;
    double shared =
        Gamma.logGamma((freedom + dimension) / 2)
            - Gamma.logGamma(freedom / 2)
            - 0.5 * dimension * PortableMath.log(freedom * Math.PI);
    logConstants =
        components.stream()
            .mapToDouble(
                c -> shared + PortableMath.log(c.weight()) - c.scale().halfLogDeterminant())
            .toArray();
  }

  static StudentMixture around(double[] mean, Covariance scale) {
    return new StudentMixture(List.of(new Component(1, mean, scale)));
  }

  double[] mean() {
    double[] mean = new double[dimension];
    for (Component component : components) {
      mean = Vectors.plus(mean, component.weight(), component.mean());
    }
    return mean;
  }

  /** The spread within and between components. */
  Covariance spread() {
    double[] mean = mean();
    double[][] sum = new double[dimension][dimension];
    for (Component component : components) {
      double[][] within = component.scale().times(component.weight());
      Arrays.setAll(sum, i -> Vectors.plus(sum[i], 1, within[i]));
      Covariance.addOuter(sum, component.weight(), Vectors.plus(component.mean(), -1, mean));
    }
    return new Covariance(sum);
  }

  @Override
  public double logDensity(double[] position) {
    return Weights.normaliseLogs(logTerms(position), components.size());
  }

  /** The probability that each component gave rise to the position. */
  double[] responsibilities(double[] position) {
    double[] terms = logTerms(position);
    Weights.normaliseLogs(terms, terms.length);
    return terms;
  }

  @Override
  public double[] draw(RandomStream random) {
    double[] weights = components.stream().mapToDouble(Component::weight).toArray();
    Component component = components.get(pick(weights, random));
    double spread = Math.sqrt(freedom / 2 / random.gamma(freedom / 2));
    return component.colour(Vectors.times(spread, Vectors.normals(dimension, random)));
  }

  /**
   * A draw near {@code position} that is reversible with respect to this density, so it is accepted
   * by the same ratio as an independent draw. Given the component and its mixing variance, it is
   * the autoregressive step of Cotter et al. (2013).
   *
   * @param reach from 0, to stay, to 1, to forget the place within the component
   */
  double[] drawNear(double[] position, double reach, RandomStream random) {
    Component component = components.get(pick(responsibilities(position), random));
    double[] white = component.whiten(position);
    double variance =
        (freedom + Vectors.dot(white, white)) / 2 / random.gamma((freedom + dimension) / 2);
    double[] kept = Vectors.times(Math.sqrt(1 - reach * reach), white);
    return component.colour(
        Vectors.plus(kept, reach * Math.sqrt(variance), Vectors.normals(dimension, random)));
  }

  static int pick(double[] probabilities, RandomStream random) {
    int[] picked = new int[1];
    SystematicResampler.resample(probabilities, probabilities.length, random.uniform(), picked);
    return picked[0];
  }

  private double[] logTerms(double[] position) {
    double[] terms = new double[components.size()];
    for (int k = 0; k < terms.length; k++) {
      double[] white = components.get(k).whiten(position);
      terms[k] =
          logConstants[k]
              - (freedom + dimension)
                  / 2
                  * PortableMath.log(1 + Vectors.dot(white, white) / freedom);
    }
    return terms;
  }
}

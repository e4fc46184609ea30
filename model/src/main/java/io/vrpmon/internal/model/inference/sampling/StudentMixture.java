package io.vrpmon.internal.model.inference.sampling;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.SystematicResampler;
import io.vrpmon.internal.kernels.Weights;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.special.Gamma;

/**
 * A mixture of multivariate Student densities, which the samplers fit to the posterior and propose
 * from. Fulop and Li (2015, section 3.2) use normals; heavier tails keep a chain from sticking
 * where the fit is too thin.
 */
public final class StudentMixture implements Density {
  record Component(double weight, double[] mean, Covariance scale) {
    double[] whiten(double[] position) {
      return scale.whiten(Vectors.plus(position, -1, mean));
    }

    double[] correlate(double[] white) {
      return Vectors.plus(mean, 1, scale.correlate(white));
    }
  }

  private final List<Component> components;
  private final int dimension;
  private final double degreesOfFreedom;
  private final double[] logConstants;

  StudentMixture(List<Component> components) {
    this.components = List.copyOf(components);
    dimension = components.get(0).mean().length;
    // In many dimensions the posterior's mass lies in a thin shell. With fewer degrees of freedom
    // than dimensions, most draws would miss it.
    degreesOfFreedom = dimension + 6;
    double shared =
        Gamma.logGamma((degreesOfFreedom + dimension) / 2)
            - Gamma.logGamma(degreesOfFreedom / 2)
            - 0.5 * dimension * PortableMath.log(degreesOfFreedom * Math.PI);
    logConstants =
        components.stream()
            .mapToDouble(
                c -> shared + PortableMath.log(c.weight()) - c.scale().halfLogDeterminant())
            .toArray();
  }

  public static StudentMixture around(double[] mean, Covariance scale) {
    return new StudentMixture(List.of(new Component(1, mean, scale)));
  }

  public double[] mean() {
    double[] mean = new double[dimension];
    for (Component component : components) {
      mean = Vectors.plus(mean, component.weight(), component.mean());
    }
    return mean;
  }

  /** The mixture's overall scale matrix: within and between its components. */
  public Covariance spread() {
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
    double spread = Math.sqrt(degreesOfFreedom / 2 / random.gamma(degreesOfFreedom / 2));
    return component.correlate(Vectors.times(spread, Vectors.normals(dimension, random)));
  }

  /**
   * A draw near {@code position} that is reversible with respect to this density, so it is accepted
   * by the same ratio as an independent draw. Given the component and its mixing variance, it is
   * the autoregressive step of Cotter et al. (2013).
   *
   * @param stepSize from 0, which stays at the position, to 1, which forgets its place within the
   *     component
   */
  public double[] drawNear(double[] position, double stepSize, RandomStream random) {
    Component component = components.get(pick(responsibilities(position), random));
    double[] white = component.whiten(position);
    double variance =
        (degreesOfFreedom + Vectors.dot(white, white))
            / 2
            / random.gamma((degreesOfFreedom + dimension) / 2);
    double[] kept = Vectors.times(Math.sqrt(1 - stepSize * stepSize), white);
    return component.correlate(
        Vectors.plus(kept, stepSize * Math.sqrt(variance), Vectors.normals(dimension, random)));
  }

  public static int pick(double[] probabilities, RandomStream random) {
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
              - (degreesOfFreedom + dimension)
                  / 2
                  * PortableMath.log(1 + Vectors.dot(white, white) / degreesOfFreedom);
    }
    return terms;
  }
}

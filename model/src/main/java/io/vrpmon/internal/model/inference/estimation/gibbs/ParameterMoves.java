package io.vrpmon.internal.model.inference.estimation.gibbs;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.sampling.AcceptanceRate;
import io.vrpmon.internal.model.inference.sampling.Covariance;
import io.vrpmon.internal.model.inference.sampling.StudentMixture;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The Gibbs sampler's Metropolis steps on the parameters, of two kinds. Joint steps are reversible
 * for a Student density fitted to the posterior, and cross a nearly normal posterior quickly. Steps
 * along one axis at a time, each with its own learned length, keep one awkward direction from
 * holding back the rest.
 */
final class ParameterMoves {
  private static final int JOINT_STEPS = 3;
  private static final int AXIS_STEPS = 3;

  /** How many times one sweep evaluates the density of the whole path, counting the current one. */
  static final int STEPS = JOINT_STEPS + AXIS_STEPS + 1;

  private static final double JOINT_ACCEPTANCE = 0.25;

  /** For a normal posterior, steps of this many standard deviations are accepted at this rate. */
  private static final double AXIS_STEP = 2.4;

  private static final double AXIS_ACCEPTANCE = 0.44;
  private static final double MIN_JOINT_STEP_SIZE = 0.02;

  /** When new draws are blended in, the present centre counts as this many. */
  private static final double CENTRE_DRAWS = 4;

  private double[] centre;
  private List<double[]> axes;
  private double[] axisStepSizes;
  private double jointStepSize = 0.5;
  private int nextAxis;

  /**
   * Takes the posterior's approximate centre, and axes that are each about one standard deviation
   * long.
   */
  ParameterMoves(double[] centre, List<double[]> axes) {
    this.centre = centre;
    this.axes = new ArrayList<>(axes);
    axisStepSizes = new double[axes.size()];
    Arrays.fill(axisStepSizes, AXIS_STEP);
  }

  List<double[]> axes() {
    return axes;
  }

  PathTransport.JointState step(
      PathTransport transport, boolean adapting, AcceptanceRate acceptance, RandomStream random) {
    PathTransport.JointState current = transport.current();
    StudentMixture joint = StudentMixture.around(centre, new Covariance(covarianceTimes(1)));
    for (int step = 0; step < JOINT_STEPS; step++) {
      PathTransport.JointState trial =
          transport.moveTo(joint.drawNear(current.position(), jointStepSize, random));
      double chance =
          chance(
              current,
              trial,
              joint.logDensity(current.position()) - joint.logDensity(trial.position()));
      current = acceptance.decide(chance, random) ? trial : current;
      if (adapting) {
        jointStepSize =
            Math.max(
                MIN_JOINT_STEP_SIZE,
                Math.min(1, jointStepSize * PortableMath.exp(0.1 * (chance - JOINT_ACCEPTANCE))));
      }
    }
    for (int step = 0; step < AXIS_STEPS; step++) {
      double[] axis = axes.get(nextAxis);
      // The length is drawn from 0.4 to 1 times the step size, so that no evaluation is spent on a
      // move too short to matter.
      double length =
          (random.uniform() < 0.5 ? -1 : 1)
              * axisStepSizes[nextAxis]
              * (0.4 + 0.6 * random.uniform());
      PathTransport.JointState trial =
          transport.moveTo(Vectors.plus(current.position(), length, axis));
      double chance = chance(current, trial, 0);
      current = acceptance.decide(chance, random) ? trial : current;
      if (adapting) {
        axisStepSizes[nextAxis] *= PortableMath.exp(0.3 * (chance - AXIS_ACCEPTANCE));
      }
      nextAxis = (nextAxis + 1) % axes.size();
    }
    return current;
  }

  private static double chance(
      PathTransport.JointState current, PathTransport.JointState trial, double correction) {
    return AcceptanceRate.chance(trial.logDensity() - current.logDensity() + correction);
  }

  /** Blends in the mean and spread of recent draws, as far as their effective number warrants. */
  void learn(List<double[]> recent) {
    double[] mean = Vectors.mean(recent);
    Covariance previous = new Covariance(covarianceTimes(1));
    double squaredSteps = 0;
    for (int i = 1; i < recent.size(); i++) {
      double[] step = previous.whiten(Vectors.plus(recent.get(i), -1, recent.get(i - 1)));
      squaredSteps += Vectors.dot(step, step);
    }
    // In an autoregression, whitened squared steps that sum to 4 for each dimension are worth one
    // effective draw.
    double effective = squaredSteps / (4 * centre.length);
    centre =
        Vectors.plus(
            centre, effective / (effective + CENTRE_DRAWS), Vectors.plus(mean, -1, centre));
    double weight = effective / (effective + 2 * centre.length);
    double[][] blend = covarianceTimes(1 - weight);
    recent.forEach(
        draw -> Covariance.addOuter(blend, weight / recent.size(), Vectors.plus(draw, -1, centre)));
    Covariance covariance = new Covariance(blend);
    for (int i = 0; i < axes.size(); i++) {
      axes.set(i, covariance.correlate(Vectors.unit(axes.size(), i)));
    }
  }

  private double[][] covarianceTimes(double weight) {
    double[][] covariance = new double[centre.length][centre.length];
    axes.forEach(axis -> Covariance.addOuter(covariance, weight, axis));
    return covariance;
  }

  void save(StateWriter out) {
    out.writeDoubles(centre)
        .writeDoubles(axisStepSizes)
        .writeDouble(jointStepSize)
        .writeInt(nextAxis);
    out.writeList(axes, (axis, writer) -> writer.writeDoubles(axis));
  }

  void restore(StateReader in) {
    centre = in.readDoubles();
    axisStepSizes = in.readDoubles();
    jointStepSize = in.readDouble();
    nextAxis = in.readInt();
    axes = in.readList(StateReader::readDoubles);
  }
}

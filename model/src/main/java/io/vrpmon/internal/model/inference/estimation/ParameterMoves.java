package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The Gibbs sampler's Metropolis steps on the parameters. Joint steps, reversible for a Student
 * density, cross a nearly normal posterior quickly. Steps along one axis at a time, each of its own
 * learned length, keep one awkward direction from holding back the rest.
 */
final class ParameterMoves {
  private static final int JOINT_STEPS = 3;
  private static final int AXIS_STEPS = 3;

  /** Densities of the whole path in one sweep, counting the current one. */
  static final int STEPS = JOINT_STEPS + AXIS_STEPS + 1;

  private static final double JOINT_ACCEPTANCE = 0.25;

  /** For a normal posterior, steps of this many standard deviations are accepted at this rate. */
  private static final double AXIS_STEP = 2.4;

  private static final double AXIS_ACCEPTANCE = 0.44;
  private static final double MIN_REACH = 0.02;

  /** The centre so far counts as this many draws. */
  private static final double CENTRE_DRAWS = 4;

  private double[] centre;
  private List<double[]> axes;
  private double[] stretches;
  private double reach = 0.5;
  private int nextAxis;

  /** The axes are each about one standard deviation long. */
  ParameterMoves(double[] centre, List<double[]> axes) {
    this.centre = centre;
    this.axes = new ArrayList<>(axes);
    stretches = new double[axes.size()];
    Arrays.fill(stretches, AXIS_STEP);
  }

  static double[] unit(int size, int index) {
    double[] unit = new double[size];
    unit[index] = 1;
    return unit;
  }

  List<double[]> axes() {
    return axes;
  }

  PathTransport.Placed step(
      PathTransport transport, boolean adapting, AcceptanceRate acceptance, RandomStream random) {
    PathTransport.Placed current = transport.held();
    StudentMixture joint = StudentMixture.around(centre, new Covariance(spread(1)));
    for (int step = 0; step < JOINT_STEPS; step++) {
      PathTransport.Placed trial =
          transport.carry(joint.drawNear(current.position(), reach, random));
      double chance =
          chance(
              current,
              trial,
              joint.logDensity(current.position()) - joint.logDensity(trial.position()));
      current = acceptance.decide(chance, random) ? trial : current;
      if (adapting) {
        reach =
            Math.max(
                MIN_REACH,
                Math.min(1, reach * PortableMath.exp(0.1 * (chance - JOINT_ACCEPTANCE))));
      }
    }
    for (int step = 0; step < AXIS_STEPS; step++) {
      double[] axis = axes.get(nextAxis);
      // Lengths near the mean waste no step on a move too short to matter.
      double length =
          (random.uniform() < 0.5 ? -1 : 1) * stretches[nextAxis] * (0.4 + 0.6 * random.uniform());
      PathTransport.Placed trial = transport.carry(Vectors.plus(current.position(), length, axis));
      double chance = chance(current, trial, 0);
      current = acceptance.decide(chance, random) ? trial : current;
      if (adapting) {
        stretches[nextAxis] *= PortableMath.exp(0.3 * (chance - AXIS_ACCEPTANCE));
      }
      nextAxis = (nextAxis + 1) % axes.size();
    }
    return current;
  }

  private static double chance(
      PathTransport.Placed current, PathTransport.Placed trial, double correction) {
    return AcceptanceRate.chance(trial.logDensity() - current.logDensity() + correction);
  }

  /** Blends in the mean and spread of recent draws, as far as their effective number warrants. */
  void learn(List<double[]> recent) {
    double[] mean = Vectors.mean(recent);
    Covariance before = new Covariance(spread(1));
    double travelled = 0;
    for (int i = 1; i < recent.size(); i++) {
      double[] step = before.whiten(Vectors.plus(recent.get(i), -1, recent.get(i - 1)));
      travelled += Vectors.dot(step, step);
    }
    // An autoregression gains one effective draw for each four of its squared steps, per dimension.
    double effective = travelled / (4 * centre.length);
    centre =
        Vectors.plus(
            centre, effective / (effective + CENTRE_DRAWS), Vectors.plus(mean, -1, centre));
    double weight = effective / (effective + 2 * centre.length);
    double[][] blend = spread(1 - weight);
    recent.forEach(
        draw -> Covariance.addOuter(blend, weight / recent.size(), Vectors.plus(draw, -1, centre)));
    Covariance covariance = new Covariance(blend);
    for (int i = 0; i < axes.size(); i++) {
      axes.set(i, covariance.colour(unit(axes.size(), i)));
    }
  }

  private double[][] spread(double weight) {
    double[][] covariance = new double[centre.length][centre.length];
    axes.forEach(axis -> Covariance.addOuter(covariance, weight, axis));
    return covariance;
  }

  void save(StateWriter out) {
    out.writeDoubles(centre).writeDoubles(stretches).writeDouble(reach).writeInt(nextAxis);
    out.writeList(axes, (axis, writer) -> writer.writeDoubles(axis));
  }

  void restore(StateReader in) {
    centre = in.readDoubles();
    stretches = in.readDoubles();
    reach = in.readDouble();
    nextAxis = in.readInt();
    axes = in.readList(StateReader::readDoubles);
  }
}

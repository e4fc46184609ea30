package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.desk.BranchLaw;
import io.vrpmon.internal.kernels.desk.Factor;
import io.vrpmon.internal.kernels.desk.SessionLaw;
import io.vrpmon.internal.kernels.desk.Slot;
import io.vrpmon.internal.model.core.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The expectation of the exponential of a sum of factors, for each coming session (equation 7). It
 * is exact in the factors, and linear in the excitation's distance from its usual value.
 */
final class ExpectedGrowth {
  /** The loadings of log spot variance. */
  static final double[] VARIANCE = {1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0};

  /** The loadings of log realized variance. */
  static final double[] REALIZED = {1, 1, 1, 1, 0, 0, 1, 1, 0, 0, 0};

  /** The step in the excitation's loading by which the intensity's moments are differenced. */
  private static final double NUDGE = 1e-6;

  /** Caps the widening of a shock by its own square, whose exponential has no mean beyond 0. */
  private static final double MIN_PRECISION_RATIO = 0.1;

  /**
   * One coming session, seen from a close with these factors at zero and the usual excitation.
   *
   * @param loadings of the log expectation on the factors
   * @param excitationLoading of the log expectation on the excitation
   * @param intensity the session's mean intensity, each path weighed by the exponential
   * @param intensitySlope its loading on the excitation
   */
  record Ahead(
      double logMean,
      double[] loadings,
      double excitationLoading,
      double intensity,
      double intensitySlope) {}

  private final Dynamics dynamics;
  private final SessionLaw law;
  private final double leverage;
  private final double tilt;

  /**
   * For a market of the given leverage.
   *
   * @param tilt each shock z has its density multiplied by exp(-tilt z); zero under P
   */
  ExpectedGrowth(Dynamics dynamics, double leverage, double tilt) {
    this.dynamics = dynamics;
    this.law = dynamics.session();
    this.leverage = leverage;
    this.tilt = tilt;
  }

  /** The next {@code count} sessions, nearest first. */
  List<Ahead> sessions(double[] target, int count) {
    List<Ahead> sessions = new ArrayList<>(count);
    double[] loadings = target;
    Exponent plain = new Exponent(0, 0);
    Exponent nudged = new Exponent(0, NUDGE);
    for (int k = 0; k < count; k++) {
      sessions.add(
          new Ahead(
              plain.constant,
              loadings,
              plain.excitation,
              dynamics.usualIntensity() + (nudged.constant - plain.constant) / NUDGE,
              (nudged.excitation - plain.excitation) / NUDGE));
      plain = stepBack(plain, loadings);
      nudged = stepBack(nudged, loadings);
      loadings = loadings.clone();
      for (int slot = 0; slot < Slot.FACTORS; slot++) {
        loadings[slot] *= law.factors().get(slot).persistence();
      }
    }
    return sessions;
  }

  private record Exponent(double constant, double excitation) {}

  /** Takes the expectation over one more session. */
  private Exponent stepBack(Exponent later, double[] loadings) {
    ByJump growth = average(branch -> growthOn(branch, loadings, later.excitation));
    ByJump mass = average(branch -> 1);
    double chance = dynamics.usualIntensity() * Units.SESSION;
    double persistence = law.excitationPersistence();
    return new Exponent(
        later.constant
            + PortableMath.log(growth.at(chance) / mass.at(chance))
            - later.excitation * (1 - persistence) * dynamics.usualExcitation(),
        later.excitation * persistence
            + Units.SESSION * (growth.gain() / growth.at(chance) - mass.gain() / mass.at(chance)));
  }

  /** The mean of the exponential of all that one session adds, from normal generating functions. */
  private double growthOn(BranchLaw branch, double[] loadings, double excitationLoading) {
    double onShock = 0;
    double onSession = 0;
    double exponent = excitationLoading * branch.excitation();
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      Factor factor = law.factors().get(slot);
      double loading = loadings[slot];
      onShock += loading * factor.leverage() * leverage;
      onSession += loading * factor.feedback();
      exponent += loading * (factor.constant() + loading * factor.varianceOn(branch) / 2);
      exponent += branch.isJump() ? loading * factor.jump() : 0;
    }
    exponent += onSession * (branch.sessionMean() + onSession * branch.sessionVariance() / 2);
    double onSquare = excitationLoading * law.shockExcitation();
    double variance = branch.shockVariance();
    double mean = branch.shockMean() - tilt * variance;
    double distance = mean - law.calmestShock();
    double slope = onShock + 2 * onSquare * distance;
    double precisionRatio = Math.max(MIN_PRECISION_RATIO, 1 - 2 * onSquare * variance);
    exponent += onShock * mean + onSquare * distance * distance;
    exponent += slope * slope * variance / (2 * precisionRatio);
    return PortableMath.exp(exponent) / Math.sqrt(precisionRatio);
  }

  /** A mean over the branches without a jump, and over those with one. */
  record ByJump(double without, double with) {
    double at(double jumpChance) {
      return without + jumpChance * gain();
    }

    double gain() {
      return with - without;
    }
  }

  /** Averages over the branches, with their tilted weights, which need not sum to 1. */
  ByJump average(ToDoubleFunction<BranchLaw> value) {
    double without = 0;
    double with = 0;
    for (BranchLaw branch : law.branches()) {
      double weight =
          branch.share()
              * PortableMath.exp(tilt * (tilt * branch.shockVariance() / 2 - branch.shockMean()));
      double term = weight * value.applyAsDouble(branch);
      with += branch.isJump() ? term : 0;
      without += branch.isJump() ? 0 : term;
    }
    return new ByJump(without, with);
  }

  /** A session's diffusive variance over spot variance. */
  ByJump diffusion() {
    return average(ExpectedGrowth::sessionFactor);
  }

  /** A session's squared jump over spot variance. */
  ByJump jumpVariation() {
    BranchLaw calm = law.branches().get(0);
    return average(
        branch -> {
          double variance = branch.shockVariance() - calm.shockVariance();
          double mean = branch.shockMean() - calm.shockMean() - tilt * variance;
          return sessionFactor(branch) * (mean * mean + variance);
        });
  }

  static double sessionFactor(BranchLaw branch) {
    return PortableMath.exp(branch.sessionMean() + branch.sessionVariance() / 2);
  }
}

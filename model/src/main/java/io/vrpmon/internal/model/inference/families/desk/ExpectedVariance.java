package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import java.util.ArrayList;
import java.util.List;

/**
 * Expected variance under P over one horizon. The model is affine in discrete time, so E[V] at each
 * future session is the exponential of a linear function of today's state, found by a backward
 * recursion. Neighbouring sessions are merged into blocks of growing length, which leaves a dozen
 * exponentials for a year.
 */
final class ExpectedVariance {
  /**
   * Each block is this much longer than the time before it; the error is of second order in it,
   * about 0.1%.
   */
  private static final double BLOCK_GROWTH = 0.5;

  private static final int VARIANCE_FACTORS = 3;

  /** What drives an explosion fades with the factors, so one that comes at all comes early. */
  private static final int CHECKED_SESSIONS = 504;

  private final Block[] blocks;
  private final double jumpSquare;
  private final double returnCovariance;
  private final CrisisVariance crises;

  /**
   * The block adds exp(constant + loadings . state) to the mean. Weighted by variance, its
   * intensity is {@code intensity + intensitySlope * excitation}. The gains are what doubling the
   * shocks' variance adds; other multiples are interpolated.
   */
  private record Block(
      double constant,
      double fast,
      double medium,
      double level,
      double excitation,
      double intensity,
      double intensitySlope,
      double constantGain,
      double excitationGain) {
    double variance(double[] slots, double shockScale) {
      return PortableMath.exp(
          constant
              + constantGain * (shockScale - 1)
              + slots[Slot.MARKET]
              + fast * slots[Slot.FAST]
              + medium * slots[Slot.MEDIUM]
              + level * slots[Slot.LEVEL]
              + excitationLoading(shockScale) * Math.max(0, slots[Slot.EXCITATION]));
    }

    double excitationLoading(double shockScale) {
      return excitation + excitationGain * (shockScale - 1);
    }

    double jumps(double[] slots) {
      return intensity + intensitySlope * Math.max(0, slots[Slot.EXCITATION]);
    }
  }

  /** Annualised integrated variance and squared return jumps. */
  record Legs(double diffusion, double jump) {}

  ExpectedVariance(Dynamics dynamics, double years) {
    double sessions = years * Units.SESSIONS_PER_YEAR;
    Recursion recursion = new Recursion(dynamics, 1);
    Recursion doubled = new Recursion(dynamics, 2);
    List<Block> merged = new ArrayList<>();
    double covariance = 0;
    for (int start = 0; start < sessions; ) {
      double[] sums = new double[VARIANCE_FACTORS + 5];
      double total = 0;
      for (int end = start + Math.max(1, (int) (BLOCK_GROWTH * start));
          start < end && start < sessions;
          start++) {
        double share = Math.min(1, sessions - start) / sessions;
        double weight = share * PortableMath.exp(recursion.constant);
        recursion.addTo(sums, weight, doubled);
        total += weight;
        covariance += share * recursion.returnCovariance;
        recursion.stepBack();
        doubled.stepBack();
      }
      requireFinite(total + doubled.constant);
      merged.add(
          new Block(
              PortableMath.log(total),
              sums[0] / total,
              sums[1] / total,
              sums[2] / total,
              sums[3] / total,
              sums[4] / total,
              sums[5] / total,
              sums[6] / total,
              sums[7] / total));
    }
    blocks = merged.toArray(Block[]::new);
    jumpSquare = dynamics.jumps().meanSquare() * Units.SESSION;
    returnCovariance = covariance;
    crises = CrisisVariance.over(dynamics, sessions);
  }

  /** Parameters can price a month and yet explode within a year. */
  static void requireFinite(Dynamics dynamics) {
    Recursion doubled = new Recursion(dynamics, 2);
    for (int session = 0; session < CHECKED_SESSIONS; session++) {
      doubled.stepBack();
    }
    requireFinite(PortableMath.exp(doubled.constant));
  }

  private static void requireFinite(double value) {
    if (!Double.isFinite(value)) {
      throw new InvalidInputException(
          "expected variance is infinite: the jumps in variance and their excitation are too large together");
    }
  }

  /** For a model's state with the medium factor and the excitation in their slots. */
  Legs at(double[] slots) {
    double diffusion = crises.expected(slots) + crises.fading() * slots[Slot.STRESS];
    double jump = diffusion * crises.intensity(slots[Slot.EXCITATION]);
    for (Block block : blocks) {
      double variance = block.variance(slots, slots[Slot.SHOCK_SCALE]);
      diffusion += variance;
      jump += variance * block.jumps(slots);
    }
    return new Legs(diffusion, jumpSquare * jump);
  }

  /**
   * As {@link #at} with no crisis under way, and writes the derivatives of diffusion + jumpWeight *
   * jump into the zeroed gradient.
   */
  Legs differentiate(double[] slots, double shockScale, double jumpWeight, double[] gradient) {
    double diffusion = crises.expected(slots);
    double jump = diffusion * jumpSquare * crises.intensity(slots[Slot.EXCITATION]);
    gradient[Slot.LEVEL] = (diffusion + jumpWeight * jump) * crises.levelLoading();
    gradient[Slot.EXCITATION] = jumpWeight * diffusion * jumpSquare * crises.intensitySlope();
    for (Block block : blocks) {
      double variance = block.variance(slots, shockScale);
      double squares = variance * jumpSquare * block.jumps(slots);
      double both = variance + jumpWeight * squares;
      diffusion += variance;
      jump += squares;
      gradient[Slot.FAST] += both * block.fast;
      gradient[Slot.MEDIUM] += both * block.medium;
      gradient[Slot.LEVEL] += both * block.level;
      gradient[Slot.EXCITATION] +=
          both * block.excitationLoading(shockScale)
              + jumpWeight * variance * jumpSquare * block.intensitySlope;
    }
    gradient[Slot.MARKET] = diffusion + jumpWeight * jump;
    return new Legs(diffusion, jump);
  }

  /**
   * The mean over the horizon of the covariance of log variance with the sum of the return shocks
   * before it.
   */
  double returnCovariance() {
    return returnCovariance;
  }

  /**
   * The coefficients of log E[V] at k sessions ahead, and their derivatives in the final
   * excitation.
   */
  private static final class Recursion {
    private final Dynamics dynamics;
    private final double shockSpread;
    private final double[] loadings = {1, 1, 1};
    private double constant;
    private double excitation;
    private double intensity;
    private double intensitySlope = 1;
    private double returnCovariance;

    Recursion(Dynamics dynamics, double shockScale) {
      shockSpread = Math.sqrt(shockScale);
      this.dynamics = dynamics;
      constant = dynamics.logVariance();
      intensity = dynamics.jumps().baseIntensity();
    }

    void addTo(double[] sums, double weight, Recursion doubled) {
      for (int i = 0; i < VARIANCE_FACTORS; i++) {
        sums[i] += weight * loadings[i];
      }
      sums[3] += weight * excitation;
      sums[4] += weight * intensity;
      sums[5] += weight * intensitySlope;
      sums[6] += weight * (doubled.constant - constant);
      sums[7] += weight * (doubled.excitation - excitation);
    }

    void stepBack() {
      double own = 0;
      double leverage = 0;
      double feedback = 0;
      double jump = excitation * dynamics.jumps().excitation();
      for (int i = 0; i < VARIANCE_FACTORS; i++) {
        Factor factor = dynamics.factors().get(i);
        double exposure = shockSpread * loadings[i];
        own += exposure * exposure * factor.sd() * factor.sd();
        leverage += exposure * factor.leverage();
        feedback += exposure * factor.feedback() * dynamics.sessionSd();
        jump += loadings[i] * factor.jump();
        loadings[i] *= factor.persistence();
      }
      Dynamics.Jumps jumps = dynamics.jumps();
      double throughReturn = -leverage * jumps.fall();
      jump += throughReturn;
      double turbulent = own * dynamics.turbulenceVariance() / 2;
      double spread = jump * jumps.dispersion();
      double perJump = PortableMath.exp(jump + spread * spread / 2 + turbulent);
      double slopeGain =
          Units.SESSION
              * perJump
              * (1 + spread * jumps.dispersion())
              * jumps.excitation()
              * intensitySlope;
      double gain =
          (own + leverage * leverage + feedback * feedback) / 2
              + PortableMath.log(
                  1 + dynamics.turbulenceChance() * (PortableMath.exp(turbulent) - 1));
      double jumpGain = Units.SESSION * (perJump - 1 - throughReturn);

      constant += gain + jumps.baseIntensity() * jumpGain;
      excitation = jumps.persistence() * excitation + jumpGain;
      intensity += jumps.baseIntensity() * slopeGain;
      intensitySlope = jumps.persistence() * intensitySlope + slopeGain;
      returnCovariance += leverage;
    }
  }
}

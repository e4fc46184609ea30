package io.vrpmon.internal.model.inference.families.chenpoon;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.TruncatedNormal;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.processes.SquareRootStep;

/**
 * Equations 5, 7 and 8 of Chen and Poon (2013) over one step under P, with at most one jump. The
 * simulator, the filter and the smoother all work from it.
 */
final class Transition {
  // These are the entries of a point: the state, and then the two quantities that say how it was
  // reached.
  static final int VARIANCE = 0;
  static final int INTENSITY = 1;
  static final int RETURN_JUMP = 2;

  /** The intensity after its diffusion, before a jump's excitation is added. */
  static final int DIFFUSED_INTENSITY = 3;

  private static final double MAX_JUMP_CHANCE = 0.95;

  /**
   * The return's law given the state before, with both factors as expected at mid-step.
   *
   * @param diffusiveVariance the variance of its diffusive part
   */
  record ReturnLaw(double drift, double diffusiveVariance, double jumpChance) {}

  private final SelfExcitingLaw law;
  private final double expectedReturn;
  private final double years;
  private final double meanPriceJump;
  private final SquareRootStep variance;
  private final SquareRootStep intensity;

  Transition(SelfExcitingLaw law, double expectedReturn, double years) {
    this.law = law;
    this.expectedReturn = expectedReturn;
    this.years = years;
    meanPriceJump = law.meanPriceJump();
    variance = law.variance().step(years);
    intensity = law.intensity().step(years);
  }

  SelfExcitingLaw law() {
    return law;
  }

  ReturnLaw returnLaw(double v, double lambda) {
    double diffusiveVariance = years * (v + variance.mean(v)) / 2;
    double chance = Math.min(MAX_JUMP_CHANCE, years * (lambda + intensity.mean(lambda)) / 2);
    return new ReturnLaw(
        expectedReturn * years - diffusiveVariance / 2 - chance * meanPriceJump,
        diffusiveVariance,
        chance);
  }

  /** The next variance, given the return's standardised diffusive shock; NaN if that is unseen. */
  SquareRootStep.Latent nextVariance(double v, double shock) {
    SquareRootStep.Latent unconditional = variance.from(v);
    double rho = law.correlation();
    return Double.isNaN(shock)
        ? unconditional
        : new SquareRootStep.Latent(
            unconditional.mean() + unconditional.sd() * rho * shock,
            unconditional.sd() * Math.sqrt(1 - rho * rho));
  }

  SquareRootStep.Latent nextIntensity(double lambda) {
    return intensity.from(lambda);
  }

  void simulate(double[] state, RandomStream random, SessionPath path) {
    ReturnLaw returnLaw = returnLaw(state[VARIANCE], state[INTENSITY]);
    double shock = random.normal();
    double independentShock = random.normal();
    double next = nextVariance(state[VARIANCE], shock).next(independentShock);
    state[INTENSITY] = nextIntensity(state[INTENSITY]).next(random.normal());
    double jump = 0;
    path.jumps = random.occurs(returnLaw.jumpChance) ? 1 : 0;
    if (path.jumps > 0) {
      boolean up = random.uniform() < law.upChance();
      jump = (up ? law.upSize() : -law.downSize()) * random.exponential();
      state[INTENSITY] += up ? 0 : law.excitation() * random.exponential();
    }
    path.logReturn = returnLaw.drift + Math.sqrt(returnLaw.diffusiveVariance) * shock + jump;
    path.returnJump = jump;
    double rho = law.correlation();
    path.setReturnLaw(
        returnLaw.drift + jump,
        returnLaw.diffusiveVariance,
        rho,
        rho * shock + Math.sqrt(1 - rho * rho) * independentShock);
    path.diffusiveVariance = (state[VARIANCE] + next) / 2;
    path.jumpVariation = jump * jump / years;
    state[VARIANCE] = next;
  }

  /**
   * The joint log density of a point and the session's return, which may be NaN, given the point
   * before.
   */
  double logDensity(double[] before, double[] after, double logReturn) {
    ReturnLaw returnLaw = returnLaw(before[VARIANCE], before[INTENSITY]);
    double diffusion = logReturn - returnLaw.drift - after[RETURN_JUMP];
    double shock = diffusion / Math.sqrt(returnLaw.diffusiveVariance);
    return logJumpDensity(returnLaw.jumpChance, after)
        + (Double.isNaN(logReturn)
            ? 0
            : StandardNormal.logDensity(diffusion, returnLaw.diffusiveVariance))
        + logCensored(nextVariance(before[VARIANCE], shock), after[VARIANCE])
        + logCensored(nextIntensity(before[INTENSITY]), after[DIFFUSED_INTENSITY]);
  }

  private double logJumpDensity(double chance, double[] point) {
    double jump = point[RETURN_JUMP];
    if (jump == 0) {
      return PortableMath.log(1 - chance);
    }
    if (jump > 0) {
      return PortableMath.log(chance * law.upChance() / law.upSize()) - jump / law.upSize();
    }
    return PortableMath.log(chance * (1 - law.upChance()) / (law.downSize() * law.excitation()))
        + jump / law.downSize()
        - (point[INTENSITY] - point[DIFFUSED_INTENSITY]) / law.excitation();
  }

  private static double logCensored(SquareRootStep.Latent latent, double value) {
    return value > 0
        ? StandardNormal.logDensity(value - latent.mean(), latent.sd() * latent.sd())
        : TruncatedNormal.logCdf(-latent.mean() / latent.sd());
  }
}

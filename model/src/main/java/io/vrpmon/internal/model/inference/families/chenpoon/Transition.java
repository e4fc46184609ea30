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
  // The entries of a point: the state, then how it was reached.
  static final int VARIANCE = 0;
  static final int INTENSITY = 1;
  static final int RETURN_JUMP = 2;

  /** The intensity before any excitement is added. */
  static final int DIFFUSED_INTENSITY = 3;

  private static final double MAX_JUMP_CHANCE = 0.95;

  /**
   * The return's law given the state before, with both factors as expected at mid-step.
   *
   * @param span the variance of its diffusive part
   */
  record Outlook(double drift, double span, double jumpChance) {}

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

  Outlook outlook(double v, double lambda) {
    double span = years * (v + variance.mean(v)) / 2;
    double chance = Math.min(MAX_JUMP_CHANCE, years * (lambda + intensity.mean(lambda)) / 2);
    return new Outlook(expectedReturn * years - span / 2 - chance * meanPriceJump, span, chance);
  }

  /** The next variance, given the return's standardised diffusive shock; NaN if that is unseen. */
  SquareRootStep.Latent nextVariance(double v, double shock) {
    SquareRootStep.Latent free = variance.from(v);
    double rho = law.correlation();
    return Double.isNaN(shock)
        ? free
        : new SquareRootStep.Latent(
            free.mean() + free.sd() * rho * shock, free.sd() * Math.sqrt(1 - rho * rho));
  }

  SquareRootStep.Latent nextIntensity(double lambda) {
    return intensity.from(lambda);
  }

  void simulate(double[] state, RandomStream random, SessionPath path) {
    Outlook outlook = outlook(state[VARIANCE], state[INTENSITY]);
    double shock = random.normal();
    double own = random.normal();
    double next = nextVariance(state[VARIANCE], shock).next(own);
    state[INTENSITY] = nextIntensity(state[INTENSITY]).next(random.normal());
    double jump = 0;
    path.jumps = random.occurs(outlook.jumpChance) ? 1 : 0;
    if (path.jumps > 0) {
      boolean up = random.uniform() < law.upChance();
      jump = (up ? law.upSize() : -law.downSize()) * random.exponential();
      state[INTENSITY] += up ? 0 : law.excitement() * random.exponential();
    }
    path.logReturn = outlook.drift + Math.sqrt(outlook.span) * shock + jump;
    path.returnJump = jump;
    double rho = law.correlation();
    path.setReturnLaw(
        outlook.drift + jump, outlook.span, rho, rho * shock + Math.sqrt(1 - rho * rho) * own);
    path.diffusiveVariance = (state[VARIANCE] + next) / 2;
    path.jumpVariation = jump * jump / years;
    state[VARIANCE] = next;
  }

  /** Of a point and the session's return, which may be NaN, given the point before. */
  double logDensity(double[] before, double[] after, double logReturn) {
    Outlook outlook = outlook(before[VARIANCE], before[INTENSITY]);
    double diffusion = logReturn - outlook.drift - after[RETURN_JUMP];
    double shock = diffusion / Math.sqrt(outlook.span);
    return logJumpDensity(outlook.jumpChance, after)
        + (Double.isNaN(logReturn) ? 0 : StandardNormal.logDensity(diffusion, outlook.span))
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
    return PortableMath.log(chance * (1 - law.upChance()) / (law.downSize() * law.excitement()))
        + jump / law.downSize()
        - (point[INTENSITY] - point[DIFFUSED_INTENSITY]) / law.excitement();
  }

  private static double logCensored(SquareRootStep.Latent latent, double value) {
    return value > 0
        ? StandardNormal.logDensity(value - latent.mean(), latent.sd() * latent.sd())
        : TruncatedNormal.logCdf(-latent.mean() / latent.sd());
  }
}

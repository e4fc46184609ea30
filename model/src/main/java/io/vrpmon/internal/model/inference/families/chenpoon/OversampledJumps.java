package io.vrpmon.internal.model.inference.families.chenpoon;

import static io.vrpmon.internal.model.inference.families.chenpoon.Transition.DIFFUSED_INTENSITY;
import static io.vrpmon.internal.model.inference.families.chenpoon.Transition.INTENSITY;
import static io.vrpmon.internal.model.inference.families.chenpoon.Transition.RETURN_JUMP;
import static io.vrpmon.internal.model.inference.families.chenpoon.Transition.VARIANCE;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.filters.Proposal;
import io.vrpmon.internal.model.inference.processes.SquareRootStep;
import io.vrpmon.internal.model.market.journal.Observation;

/**
 * The proposal of Chen and Poon (2013, section 3.3), which tries jumps far more often than they
 * happen and corrects the weights. The paper then draws blindly; here jump sizes are drawn given
 * the return, and both factors given the cumulants, so that a crash leaves more than one particle.
 */
final class OversampledJumps implements Proposal {
  /**
   * A traced particle holds its parent's index in the session before at this entry, and its own
   * index at the next.
   */
  static final int PARENT = 4;

  private static final int SELF = 5;

  // At least these shares of the particles try no jump, an upward jump and a downward jump. Only
  // the cumulants can reveal a small downward jump, through the intensity that it excites, so that
  // outcome gets the most. The rest follow the outcomes' probabilities given the return.
  private static final double MIN_NO_JUMP = 0.02;
  private static final double MIN_UP = 0.02;
  private static final double MIN_DOWN = 0.1;
  private static final double ADAPTED_SHARE = 1 - MIN_NO_JUMP - MIN_UP - MIN_DOWN;

  private final ChenPoonModel model;
  private final boolean traced;

  /**
   * With {@code traced}, a particle is a whole point of {@link Transition} with its parent's index,
   * as the smoother needs.
   */
  OversampledJumps(ChenPoonModel model, boolean traced) {
    this.model = model;
    this.traced = traced;
  }

  @Override
  public int dimension() {
    return traced ? SELF + 1 : INTENSITY + 1;
  }

  @Override
  public void initialise(double[][] states, Observation first, RandomStream random) {

    for (int i = 0; i < states[VARIANCE].length; i++) {
      double[] state = model.initialState(random);
      states[VARIANCE][i] = state[VARIANCE];
      states[INTENSITY][i] = state[INTENSITY];
    }
  }

  @Override
  public void propagate(
      double[][] states,
      Observation observation,
      RandomStream random,
      double[] logWeights,
      double[] jumpProbabilities) {
    Transition transition = model.transition(observation.years());
    CumulantMeasurement.Likelihood likelihood = model.measurement().read(observation.cumulants());
    double[] point = new double[PARENT];
    for (int i = 0; i < logWeights.length; i++) {
      point[VARIANCE] = states[VARIANCE][i];
      point[INTENSITY] = states[INTENSITY][i];
      logWeights[i] = move(point, transition, observation.logReturn(), likelihood, random);
      jumpProbabilities[i] = point[RETURN_JUMP] == 0 ? 0 : 1;
      for (int entry = 0; entry < Math.min(point.length, states.length); entry++) {
        states[entry][i] = point[entry];
      }
      if (traced) {
        states[PARENT][i] = states[SELF][i];
        states[SELF][i] = i;
      }
    }
  }

  /** Moves one point in place and returns its log weight. */
  private static double move(
      double[] point,
      Transition transition,
      double logReturn,
      CumulantMeasurement.Likelihood likelihood,
      RandomStream random) {
    Transition.ReturnLaw returnLaw = transition.returnLaw(point[VARIANCE], point[INTENSITY]);
    GaussianLikelihood.Draw jump = drawJump(transition.law(), returnLaw, logReturn, random);
    double diffusion = logReturn - returnLaw.drift() - jump.value();
    SquareRootStep.Latent variance =
        transition.nextVariance(
            point[VARIANCE], diffusion / Math.sqrt(returnLaw.diffusiveVariance()));
    SquareRootStep.Latent intensity = transition.nextIntensity(point[INTENSITY]);
    GaussianLikelihood onIntensity = likelihood.onIntensity(variance);
    GaussianLikelihood.Draw diffused;
    GaussianLikelihood.Draw rise;
    if (jump.value() < 0) {
      diffused = new GaussianLikelihood.Draw(intensity.next(random.normal()), 0);
      rise =
          onIntensity
              .above(diffused.value())
              .drawExponential(transition.law().excitation(), random);
    } else {
      diffused = onIntensity.drawCensored(intensity, random);
      rise = new GaussianLikelihood.Draw(0, 0);
    }
    point[RETURN_JUMP] = jump.value();
    point[DIFFUSED_INTENSITY] = diffused.value();
    point[INTENSITY] = diffused.value() + rise.value();
    GaussianLikelihood.Draw next =
        likelihood.onVariance(point[INTENSITY]).drawCensored(variance, random);
    point[VARIANCE] = next.value();
    return jump.logRatio()
        + diffused.logRatio()
        + rise.logRatio()
        + next.logRatio()
        + (Double.isNaN(logReturn)
            ? 0
            : StandardNormal.logDensity(diffusion, returnLaw.diffusiveVariance()))
        + likelihood.logDensity(point[VARIANCE], point[INTENSITY]);
  }

  /** Draws the return jump, zero for none, nearly from its law given the return. */
  private static GaussianLikelihood.Draw drawJump(
      SelfExcitingLaw law, Transition.ReturnLaw returnLaw, double logReturn, RandomStream random) {
    GaussianLikelihood onUp =
        Double.isNaN(logReturn)
            ? GaussianLikelihood.NONE
            : new GaussianLikelihood(
                1 / returnLaw.diffusiveVariance(),
                (logReturn - returnLaw.drift()) / returnLaw.diffusiveVariance());
    GaussianLikelihood onDown = new GaussianLikelihood(onUp.precision(), -onUp.shift());
    double logUp = onUp.logMassExponential(law.upSize());
    double logDown = onDown.logMassExponential(law.downSize());
    double maxLog = Math.max(0, Math.max(logUp, logDown));
    double upChance = returnLaw.jumpChance() * law.upChance();
    double downChance = returnLaw.jumpChance() - upChance;
    double up = upChance * PortableMath.exp(logUp - maxLog);
    double down = downChance * PortableMath.exp(logDown - maxLog);
    double total = up + down + (1 - returnLaw.jumpChance()) * PortableMath.exp(-maxLog);
    double proposeUp = MIN_UP + (up > 0 ? ADAPTED_SHARE * up / total : 0);
    double proposeDown = MIN_DOWN + (down > 0 ? ADAPTED_SHARE * down / total : 0);
    double choice = random.uniform();
    if (choice < proposeUp) {
      GaussianLikelihood.Draw size = onUp.drawExponential(law.upSize(), random);
      return new GaussianLikelihood.Draw(
          size.value(), size.logRatio() + PortableMath.log(upChance / proposeUp));
    }
    if (choice < proposeUp + proposeDown) {
      GaussianLikelihood.Draw size = onDown.drawExponential(law.downSize(), random);
      return new GaussianLikelihood.Draw(
          -size.value(), size.logRatio() + PortableMath.log(downChance / proposeDown));
    }
    return new GaussianLikelihood.Draw(
        0, PortableMath.log((1 - returnLaw.jumpChance()) / (1 - proposeUp - proposeDown)));
  }
}

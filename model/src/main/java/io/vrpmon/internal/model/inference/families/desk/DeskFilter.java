package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Arrays;

/**
 * A Gaussian-sum filter. Each session branches into calm, turbulent, jump and crisis; each branch
 * is updated by Kalman steps; and the four are merged by their moments. It draws no random numbers,
 * so its likelihood is smooth in the parameters.
 */
final class DeskFilter implements Filter {
  private static final int CALM = 0;
  private static final int TURBULENT = 1;
  private static final int JUMP = 2;
  private static final int CRISIS = 3;

  /** These add up to log spot variance. */
  private static final int[] SPOT_SLOTS = {Slot.FAST, Slot.MEDIUM, Slot.LEVEL, Slot.MARKET};

  /** The log of a unit exponential has this geometric mean and standard deviation. */
  private static final double TYPICAL_SIZE = 0.5615;

  private static final double LOG_SIZE_SD = 1.2825;

  /**
   * How far another symbol's log variance, premium and realized scale may be from the parameters'
   * at the start.
   */
  private static final double INITIAL_LEVEL_SD = 1;

  private static final double INITIAL_OFFSET_SD = 0.15;

  /**
   * A session counts as removing at least this share of the uncertainty, even if its branches
   * disagree.
   */
  private static final double MIN_INFORMATION = 0.25;

  /** A market's usual variance is the mean of its level over at most about twenty years. */
  private static final int MARKET_MEMORY = 5000;

  private final DeskModel model;
  private final Dynamics dynamics;
  private final Evidence evidence;
  private final int points;
  private final Gaussian belief = new Gaussian();
  private final Gaussian[] branches = {
    new Gaussian(), new Gaussian(), new Gaussian(), new Gaussian()
  };
  private final double[] weights = new double[branches.length];
  private Scales scales = Scales.USUAL;
  private int weekday = Measurement.UNKNOWN_WEEKDAY;
  private int sessionsSeen;

  DeskFilter(DeskModel model, int points) {
    this.model = model;
    this.points = points;
    dynamics = model.dynamics();
    evidence = new Evidence(model);
    double[] means = dynamics.means();
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      belief.reset(slot, means[slot], dynamics.longRunVariance(slot));
    }
    belief.reset(
        Slot.EXCITATION,
        means[Slot.EXCITATION],
        means[Slot.EXCITATION] * dynamics.jumps().excitation() / 2);
    belief.addNoise(Slot.LEVEL, INITIAL_LEVEL_SD * INITIAL_LEVEL_SD);
    belief.addNoise(Slot.OFFSET, INITIAL_OFFSET_SD * INITIAL_OFFSET_SD);
    belief.addNoise(Slot.SCALE, INITIAL_OFFSET_SD * INITIAL_OFFSET_SD);
  }

  @Override
  public Step assimilate(Observation observation, long key) {
    evidence.read(observation, scales);
    if (sessionsSeen == 0) {
      belief.mean[Slot.MARKET] += evidence.quoteGap(belief);
    }
    double sessions = observation.sessions();
    double expectedJumps = dynamics.intensity(belief.mean) * observation.years();
    double jumpChance = -StrictMath.expm1(-expectedJumps);
    predictCalm(branches[CALM], sessions, expectedJumps);
    branches[TURBULENT].copy(branches[CALM]);
    addOwnShocks(branches[TURBULENT], sessions * dynamics.turbulenceVariance());
    branches[JUMP].copy(branches[CALM]);
    addJumps(branches[JUMP], expectedJumps, jumpChance);
    branches[CRISIS].copy(branches[CALM]);
    addCrisis(branches[CRISIS]);
    weights[CALM] = (1 - jumpChance) * (1 - dynamics.turbulenceChance());
    weights[TURBULENT] = (1 - jumpChance) * dynamics.turbulenceChance();
    weights[JUMP] = jumpChance;
    // The scales are learned against a prediction with no crisis, whose variance would swamp that
    // of ordinary sessions.
    weights[CRISIS] = 0;
    belief.collapse(branches, weights);
    double crisisChance = dynamics.crises().intensity() * observation.years();
    Arrays.setAll(weights, k -> k == CRISIS ? crisisChance : (1 - crisisChance) * weights[k]);
    double predictedMean = dynamics.logSpotVariance(belief.mean);
    double predictedVariance = spotUncertainty();
    weekday = observation.date().getDayOfWeek().getValue();
    // The calm branch goes last, so that its error in realized variance is the one kept.
    for (int k = CRISIS; k >= CALM; k--) {
      weights[k] = PortableMath.log(weights[k]) + evidence.weigh(branches[k], k == JUMP);
    }
    double logScore = Weights.normaliseLogs(weights, weights.length);
    belief.collapse(branches, weights);
    belief.mean[Slot.EXCITATION] = Math.max(0, belief.mean[Slot.EXCITATION]);
    if (observation.isFinal()) {
      double revision = dynamics.logSpotVariance(belief.mean) - predictedMean;
      double expectedSquare =
          Math.max(predictedVariance - spotUncertainty(), MIN_INFORMATION * predictedVariance);
      double error =
          observation.has(Channel.IMPLIED) ? revision / Math.sqrt(expectedSquare) : Double.NaN;
      learn(
          weights[CRISIS] < 0.5
              ? scales.after(error, evidence.realizedError(), model.measurement().learning())
              : scales);
    }
    return new Step(logScore, weights[JUMP], points);
  }

  /**
   * Takes on new scales, and moves the market's usual variance towards the level. Both change
   * expected variance. The quote has not moved, so the premium gives way.
   */
  private void learn(Scales learned) {
    double[] unused = new double[Slot.LASTING];
    double quoted = model.logMonthImplied(belief.mean, scales, unused);
    scales = learned;
    sessionsSeen = Math.min(MARKET_MEMORY, sessionsSeen + 1);
    double shift = belief.mean[Slot.LEVEL] / sessionsSeen;
    belief.mean[Slot.MARKET] += shift;
    belief.mean[Slot.LEVEL] -= shift;
    belief.mean[Slot.PREMIUM] += quoted - model.logMonthImplied(belief.mean, scales, unused);
  }

  private double spotUncertainty() {
    double variance = 0;
    for (int i : SPOT_SLOTS) {
      for (int j : SPOT_SLOTS) {
        variance += belief.covariance(i, j);
      }
    }
    return variance;
  }

  private void predictCalm(Gaussian next, double sessions, double expectedJumps) {
    double sessionVariance = dynamics.sessionSd() * dynamics.sessionSd();
    double shockSpread = Math.sqrt(scales.shock());
    next.copy(belief);
    next.reset(Slot.SPARE, 0, sessionVariance);
    next.reset(Slot.SHOCK, dynamics.jumps().fall() * expectedJumps, sessions);
    next.reset(Slot.SESSION, dynamics.logVariance() - sessionVariance / 2, 0);
    next.add(Slot.SESSION, Slot.SPARE, 1);
    for (int slot : SPOT_SLOTS) {
      next.add(Slot.SESSION, slot, 1);
    }
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      Factor factor = dynamics.factors().get(slot);
      next.scale(slot, Factor.over(factor.persistence(), sessions));
      double spread = Scales.of(slot, shockSpread, 1);
      next.add(slot, Slot.SHOCK, spread * factor.leverage());
      next.add(slot, Slot.SPARE, spread * sessions * factor.feedback());
    }
    next.scale(Slot.EXCITATION, Factor.over(dynamics.jumps().persistence(), sessions));
    addOwnShocks(next, sessions);
  }

  private void addOwnShocks(Gaussian next, double multiple) {
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      double sd = dynamics.factors().get(slot).sd();
      next.addNoise(slot, multiple * Scales.of(slot, scales.shock(), scales.residual()) * sd * sd);
    }
  }

  /** The count is a Poisson variable known to be at least one. */
  private void addJumps(Gaussian next, double expectedJumps, double jumpChance) {
    Dynamics.Jumps jumps = dynamics.jumps();
    double count = expectedJumps / jumpChance;
    double countVariance = Math.max(0, count * (1 + expectedJumps - count));
    next.reset(Slot.JUMP, count, countVariance + count * jumps.dispersion() * jumps.dispersion());
    next.add(Slot.SHOCK, Slot.JUMP, -jumps.fall());
    next.add(Slot.EXCITATION, Slot.JUMP, jumps.excitation());
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      Factor factor = dynamics.factors().get(slot);
      next.add(
          slot,
          Slot.JUMP,
          factor.jump()
              - Scales.of(slot, Math.sqrt(scales.shock()), 1) * factor.leverage() * jumps.fall());
    }
    addOwnShocks(next, (count + dynamics.turbulenceChance()) * dynamics.turbulenceVariance());
  }

  /**
   * The filter keeps no stress of its own: a crisis goes into the medium factor, which fades at
   * about the same pace.
   */
  private void addCrisis(Gaussian next) {
    Dynamics.Crises crises = dynamics.crises();
    double ratio =
        TYPICAL_SIZE
            * crises.variance()
            * PortableMath.exp(crises.logSize(next.mean) - dynamics.logSpotVariance(next.mean));
    double sd = LOG_SIZE_SD * ratio / (1 + ratio);
    next.mean[Slot.MEDIUM] += PortableMath.log(1 + ratio);
    next.addNoise(Slot.MEDIUM, sd * sd);
  }

  @Override
  public StateCloud posterior() {
    return GaussianCloud.of(belief, scales, weekday, points, model);
  }

  @Override
  public void save(StateWriter out) {
    belief.save(out);
    scales.save(out);
    out.writeInt(weekday).writeInt(sessionsSeen).writeDoubles(model.origins());
  }

  @Override
  public void restore(StateReader in) {
    belief.restore(in);
    scales = Scales.read(in);
    weekday = in.readInt();
    sessionsSeen = in.readInt();
    // Under other parameters the slow factors keep their meaning, not their values.
    double[] saved = in.readDoubles();
    double[] own = model.origins();
    for (int slot = 0; slot < Slot.LASTING; slot++) {
      belief.mean[slot] += saved[slot] - own[slot];
    }
  }
}

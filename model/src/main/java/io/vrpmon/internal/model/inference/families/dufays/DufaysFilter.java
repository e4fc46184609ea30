package io.vrpmon.internal.model.inference.families.dufays;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.kernels.heston.HestonStep;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The particle filter on returns, options or both. A particle is the variance at a close. The next
 * return weighs it, with the return jump integrated out, and then moves it through the leverage
 * effect. That session's options, or else its implied variances, then weigh the new variance. Their
 * weights are carried into the next step, so a session needs only one resampling.
 */
final class DufaysFilter implements Filter {
  private static final int START_SALT = 0;
  private static final int JUMPS_SALT = 1;
  private static final int STEP_SALT = 2;

  private final DufaysModel model;
  private final OptionLikelihood options;
  private final FilterSettings settings;
  private final int count;
  private final HestonStep step;
  private final double[] jumps;
  private final double[] scratch;
  private double[] variances;

  /** The logs of weights whose mean is 1. */
  private double[] logWeights;

  private boolean started;
  private boolean weighted;

  DufaysFilter(DufaysModel model, FilterSettings settings, OptionLikelihood options) {
    this.model = model;
    this.options = options;
    this.settings = settings;
    count = settings.particles();
    step = new HestonStep(count, model.physical().intensity() > 0);
    jumps = new double[count];
    scratch = new double[count];
    variances = new double[count];
    logWeights = new double[count];
    Arrays.fill(variances, model.typicalState()[0]);
  }

  @Override
  public Step assimilate(Observation given, long key) {
    Observation observation = model.reading(given, settings);
    if (!started) {
      drawInitialVariances(new RandomStream(RandomStream.derive(key, START_SALT)));
    }
    drawJumps(new RandomStream(RandomStream.derive(key, JUMPS_SALT)));
    double excess = observation.excessReturn();
    HestonStep.Result moved =
        step.advance(
            variances,
            logWeights,
            model.branch(false, excess, observation.years()),
            model.branch(true, excess, observation.years()),
            jumps,
            RandomStream.derive(key, STEP_SALT));
    double logScore = Double.isNaN(excess) ? 0 : moved.logDensity();
    if (observation.has(Channel.OPTIONS)) {
      options.logDensities(observation.options(), variances, logWeights);
      return weighed(logScore, moved);
    }
    if (observation.has(Channel.IMPLIED)) {
      DoubleUnaryOperator curve = model.curve().of(observation.implied());
      Arrays.setAll(logWeights, i -> curve.applyAsDouble(variances[i]));
      return weighed(logScore, moved);
    }
    if (weighted) {
      Arrays.fill(logWeights, 0);
      weighted = false;
    }
    return new Step(logScore, moved.jumpProbability(), moved.effectiveSize());
  }

  /**
   * Draws the first variances from a lognormal about the typical one, wide enough for a history
   * that starts in a crisis.
   */
  private void drawInitialVariances(RandomStream random) {
    for (int i = 0; i < count; i++) {
      variances[i] *= PortableMath.exp(random.normal() - 0.5);
    }
    started = true;
  }

  private void drawJumps(RandomStream random) {
    double mean = model.physical().varianceJumpMean();
    if (mean > 0) {
      Arrays.setAll(jumps, i -> mean * random.exponential());
    }
  }

  /** Ends a step whose quotes have set the log weights. */
  private Step weighed(double returnScore, HestonStep.Result moved) {
    System.arraycopy(logWeights, 0, scratch, 0, count);
    double score = Weights.normaliseLogs(scratch, count) - PortableMath.log(count);
    for (int i = 0; i < count; i++) {
      logWeights[i] -= score;
    }
    weighted = true;
    double jumped = 0;
    for (int i = moved.firstWithJump(); i < count; i++) {
      jumped += scratch[i];
    }
    double effective = Math.min(moved.effectiveSize(), Weights.effectiveSize(scratch, count));
    return new Step(returnScore + score, Math.min(1, jumped), effective);
  }

  @Override
  public StateCloud posterior() {
    double[][] states = new double[count][];
    Arrays.setAll(states, i -> new double[] {variances[i]});
    double[] weights = logWeights.clone();
    Weights.normaliseLogs(weights, count);
    return new StateCloud(states, weights);
  }

  /** A state of the first layout has not seen implied variances. */
  @Override
  public String layout() {
    return "DufaysFilter 2";
  }

  @Override
  public void save(StateWriter out) {
    out.writeBoolean(started).writeDoubles(variances).writeBoolean(weighted);
    if (weighted) {
      out.writeDoubles(logWeights);
    }
  }

  @Override
  public void restore(StateReader in) {
    started = in.readBoolean();
    variances = in.readDoubles();
    weighted = in.readBoolean();
    logWeights = weighted ? in.readDoubles() : new double[count];
  }
}

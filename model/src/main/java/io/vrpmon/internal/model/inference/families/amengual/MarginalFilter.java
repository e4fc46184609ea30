package io.vrpmon.internal.model.inference.families.amengual;

import static io.vrpmon.internal.model.inference.families.amengual.TwoDayGaussian.SIZE;
import static io.vrpmon.internal.model.inference.families.amengual.TwoDayGaussian.VALUE;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.model.inference.families.amengual.TwoDayGaussian.Factors;
import io.vrpmon.internal.model.inference.paths.DiffusionStep;
import io.vrpmon.internal.model.inference.paths.FactorLaw;
import java.util.Arrays;
import java.util.List;

/**
 * An assumed-density filter, which keeps one Gaussian in V and alpha for each regime. A session has
 * a branch for each regime before it, each regime after it, and a jump or none. Branches that end
 * in one regime then merge.
 */
final class MarginalFilter {
  /** A regime less likely than this has no branches. */
  private static final double NEGLIGIBLE = 1e-10;

  /** A mean falls no lower than this share of the day before's. */
  private static final double MIN_SHARE = 0.25;

  /** A standard deviation is at most this share of its mean, since the factors are positive. */
  private static final double MAX_SPREAD = 0.7;

  /** What is known in one regime. The state holds the means, and the pricing errors at them. */
  private record Belief(double weight, Factors factors, double[] state) {}

  private final AmengualModel model;
  private final Level level;
  private final CoJumps jumps;
  private final TwoDayGaussian gaussian = new TwoDayGaussian();

  /** The branches' log weights, until they are normalised into weights. */
  private final double[] weights;

  private final Factors[] branches;
  private final double[] returnRow = new double[SIZE + 1];
  private double[][] rows = new double[0][];
  private Belief[] beliefs;

  MarginalFilter(AmengualModel model, Level level, CoJumps jumps) {
    this.model = model;
    this.level = level;
    this.jumps = jumps;
    weights = new double[2 * model.regimes() * model.regimes()];
    branches = new Factors[weights.length];
    beliefs = new Belief[model.regimes()];
    double[] typical = model.typicalState();
    double v = typical[0];
    double alpha = model.factors() == 2 ? typical[Level.ENTRY] : 0;
    double high = level instanceof Level.Switching two ? two.longRunChanceOfHigh() : 0;
    for (int regime = 0; regime < beliefs.length; regime++) {
      double[] state = typical.clone();
      if (beliefs.length > 1) {
        state[Level.ENTRY] = regime;
      }
      Factors vague = new Factors(v, alpha, v * v, 0, alpha * alpha);
      beliefs[regime] = new Belief(regime == 1 ? high : 1 - high, vague, state);
    }
  }

  /** The log scores, up to the first that is not finite. */
  double[] run(List<AmengualSession> sessions) {
    double[] logScores = new double[sessions.size()];
    for (int t = 0; t < logScores.length; t++) {
      Arrays.fill(weights, Double.NEGATIVE_INFINITY);
      for (int b = 0; b < weights.length; b += 2) {
        Belief from = beliefs[b / 2 % beliefs.length];
        if (from.weight > NEGLIGIBLE) {
          branch(sessions.get(t), from, b / 2 / beliefs.length, b);
        }
      }
      logScores[t] = Weights.normaliseLogs(weights, weights.length);
      if (!Double.isFinite(logScores[t])) {
        break;
      }
      Belief[] next = new Belief[beliefs.length];
      for (int regime = 0; regime < next.length; regime++) {
        next[regime] = merge(sessions.get(t), regime);
      }
      beliefs = next;
    }
    return logScores;
  }

  /** Weighs the two branches from a belief into a regime: b without a jump, and b + 1 with one. */
  private void branch(AmengualSession session, Belief from, int regime, int b) {
    Factors before = from.factors;
    double[] after = from.state.clone();
    double logWeight = PortableMath.log(from.weight);
    double[] next = {0, 0};
    double[] slopes = {session.step().decay(), 0};
    double[] shocks = {0, 0};
    if (level instanceof Level.SquareRoot moving) {
      FactorLaw law = moving.law(session.step().years(), before.alpha());
      next[1] = law.mean();
      slopes[1] = law.persistence() * law.mean() / before.alpha();
      shocks[1] = law.variance();
      after[Level.ENTRY] = law.mean();
    } else if (level instanceof Level.Switching) {
      after[Level.ENTRY] = regime;
      logWeight += level.logDensity(session.step().years(), from.state, after, null);
    }
    DiffusionStep diffusion = session.diffusion(from.state);
    FactorLaw law = diffusion.law();
    NormalStep step = NormalStep.of(diffusion);
    QuotedCurve curve = session.curve();
    after[0] = law.mean();
    QuotedCurve.VarianceFit fit = curve.fitVariance(from.state, after);
    after[0] = Math.max(MIN_SHARE * before.v(), step.given(fit));
    if (rows.length < curve.size()) {
      rows = new double[curve.size()][SIZE + 1];
    }
    logWeight += curve.linearise(from.state, after, rows);

    step = step.skewedAt(after[0], diffusion);
    Factors informed = diffusion.hasReturn() ? givenReturn(before, diffusion) : before;
    next[0] = step.mean() + slopes[0] * (informed.v() - before.v());
    shocks[0] = step.variance();
    gaussian.start(informed, next, slopes, shocks);
    weights[b] =
        logWeight + session.logChance(false) + logReturnDensity(before, diffusion) + observe(curve);
    branches[b] = gaussian.after();

    if (model.jumps()) {
      next[0] = law.mean();
      shocks[0] = law.variance();
      gaussian.start(before, next, slopes, shocks);
      gaussian.response[2] = jumps.meanSize(session.step());
      logWeight += observeJumpReturn(diffusion, before.v(), slopes[0]) + observe(curve);
      weights[b + 1] = logWeight + session.logChance(true) + gaussian.integrateJump();
      branches[b + 1] = gaussian.after();
    }
  }

  private double observe(QuotedCurve curve) {
    for (int q = 0; q < curve.size(); q++) {
      gaussian.observe(rows[q], 0);
    }
    return gaussian.logDensity();
  }

  /** With V taken as inverse gamma, the return is Student's t of twice this many degrees. */
  private static double shape(Factors before) {
    return before.v() * before.v() / before.vv() + 2;
  }

  private static double logReturnDensity(Factors before, DiffusionStep diffusion) {
    if (!diffusion.hasReturn()) {
      return 0;
    }
    double shape = shape(before);
    double scale = 2 * diffusion.returnVariance() * (shape - 1);
    double square = diffusion.returnError() * diffusion.returnError();
    return 0.5 * PortableMath.log((shape - 0.25) / (Math.PI * scale))
        - (shape + 0.5) * PortableMath.log(1 + square / scale);
  }

  private static Factors givenReturn(Factors before, DiffusionStep diffusion) {
    double square = diffusion.returnError() * diffusion.returnError() / diffusion.returnVariance();
    double rise = before.v() * (square - 1) / (2 * shape(before) - 1);
    return new Factors(
        before.v() + rise,
        before.alpha() + rise * before.va() / before.vv(),
        before.vv(),
        before.va(),
        before.aa());
  }

  /** The return loads on the variance's move, which holds its jump. Returns the log normaliser. */
  private double observeJumpReturn(DiffusionStep diffusion, double opening, double decay) {
    if (!diffusion.hasReturn()) {
      return 0;
    }
    FactorLaw law = diffusion.law();
    double scale = 1 / Math.sqrt(diffusion.orthogonalVariance() + jumps.returnVariance());
    double loading = diffusion.leverage() * Math.sqrt(diffusion.returnVariance() / law.variance());
    returnRow[0] = -scale * loading * decay;
    returnRow[2] = scale * loading;
    returnRow[VALUE] =
        scale
            * (diffusion.returnError()
                - jumps.returnMean()
                + loading * (law.mean() - decay * opening));
    gaussian.observe(returnRow, scale * (jumps.returnSlope() - loading) * gaussian.response[2]);
    return PortableMath.log(scale) - StandardNormal.LOG_SQRT_2PI;
  }

  /** One Gaussian with the moments of the branches that end in a regime. */
  private Belief merge(AmengualSession session, int regime) {
    int first = 2 * beliefs.length * regime;
    double[] sums = new double[6];
    for (int b = first; b < first + 2 * beliefs.length; b++) {
      double weight = weights[b];
      if (weight > 0) {
        Factors branch = branches[b];
        sums[0] += weight;
        sums[1] += weight * branch.v();
        sums[2] += weight * branch.alpha();
        sums[3] += weight * (branch.vv() + branch.v() * branch.v());
        sums[4] += weight * (branch.va() + branch.v() * branch.alpha());
        sums[5] += weight * (branch.aa() + branch.alpha() * branch.alpha());
      }
    }
    Belief old = beliefs[regime];
    if (!(sums[0] > NEGLIGIBLE)) {
      return new Belief(sums[0], old.factors, old.state);
    }
    double v = sums[1] / sums[0];
    double alpha = sums[2] / sums[0];
    double vv = Math.max(sums[3] / sums[0] - v * v, 1e-10 * v * v);
    double va = sums[4] / sums[0] - v * alpha;
    double aa = Math.max(sums[5] / sums[0] - alpha * alpha, 0);
    Belief likeliest = beliefs[beliefs[0].weight >= 0.5 ? 0 : beliefs.length - 1];
    v = Math.max(v, MIN_SHARE * likeliest.factors.v());
    alpha = Math.max(alpha, MIN_SHARE * likeliest.factors.alpha());
    double shrinkV = Math.min(1, MAX_SPREAD * v / Math.sqrt(vv));
    double shrinkAlpha = aa > 0 ? Math.min(1, MAX_SPREAD * alpha / Math.sqrt(aa)) : 1;
    double[] state = old.state.clone();
    state[0] = v;
    if (model.factors() == 2) {
      state[Level.ENTRY] = alpha;
    }
    session.curve().logDensity(old.state, state, null);
    return new Belief(
        sums[0],
        new Factors(
            v,
            alpha,
            vv * shrinkV * shrinkV,
            va * shrinkV * shrinkAlpha,
            aa * shrinkAlpha * shrinkAlpha),
        state);
  }
}

package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.FadingMoments;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;
import java.util.Optional;

/**
 * How far a session's data lie from what a model expected, in standard deviations. The log score
 * shows any misfit, but a model with heavy tails shrugs off a crash or a bad print, so the main
 * inputs are also checked one by one.
 */
public final class Surprise {
  private static final int SCORE_MEMORY = 63;
  private static final int WARM_UP = 10;

  /** A fall in the log score counts as at most this in its recent mean. */
  private static final double SCORE_CAP = 10;

  /**
   * Usual daily errors, on the log scale, of a realized variance forecast and of the last implied
   * variance as a forecast.
   */
  private static final double REALIZED_ERROR = 0.7;

  private static final double IMPLIED_ERROR = 0.16;

  /** Shorter implied variances swing too much to judge by. */
  private static final double MIN_TENOR_DAYS = 20;

  private static final double MAX_SIGMAS = 100;

  private final FadingMoments scores = new FadingMoments(SCORE_MEMORY);
  private final QuoteFit fit = new QuoteFit();
  private int scoredShape;
  private double expectedVariance = Double.NaN;
  private double impliedDays = Double.NaN;
  private double impliedVariance = Double.NaN;

  /** The largest departure and what it was in. */
  public record Size(double sigmas, String cause) {
    /** Whether the state is flagged. This does not depend on the alert rules. */
    public boolean isLarge() {
      return sigmas >= AlertRules.Rule.SURPRISE.defaults().levels().fire();
    }

    private Size orLarger(double other, String otherCause) {
      return other > sigmas ? new Size(Math.min(other, MAX_SIGMAS), otherCause) : this;
    }
  }

  /** A comparison with NaN is false, which is how missing inputs drop out. */
  public Size of(
      Observation seen, double logScore, double realizedRatio, VarianceTerm.Rates month) {
    Size size =
        new Size(0, "the session")
            .orLarger(
                Math.abs(seen.logReturn()) / Math.sqrt(expectedVariance * seen.years()),
                "the return");
    if (seen.isFinal()) {
      size =
          size.orLarger(
              logGap(seen.realized().variance(), realizedRatio * expectedVariance) / REALIZED_ERROR,
              "realized variance");
      if (scores.count() >= WARM_UP && shape(seen) == scoredShape) {
        size = size.orLarger(Math.sqrt(2 * (scores.mean() - logScore)), "the session as a whole");
      }
    }
    for (ImpliedVariance implied : seen.implied()) {
      if (implied.days() == impliedDays) {
        size =
            size.orLarger(
                logGap(implied.variance(), impliedVariance) / IMPLIED_ERROR, "implied variance");
      }
    }
    return size.orLarger(
        fit.sigmas(seen, month), "the gap between fitted and quoted implied variance");
  }

  /** Takes in a closed session and the variance that the model now expects of the next. */
  public void remember(
      Observation closed, double logScore, double nextVariance, VarianceTerm.Rates month) {
    fit.remember(closed, month);
    if (shape(closed) != scoredShape) {
      scoredShape = shape(closed);
      scores.clear();
    }
    scores.add(scores.count() < WARM_UP ? logScore : Math.max(logScore, scores.mean() - SCORE_CAP));
    expectedVariance = nextVariance;
    Optional<ImpliedVariance> watched =
        MonthTenor.nearest(closed.implied()).filter(one -> one.days() >= MIN_TENOR_DAYS);
    impliedDays = watched.map(ImpliedVariance::days).orElse(Double.NaN);
    impliedVariance = watched.map(ImpliedVariance::variance).orElse(Double.NaN);
  }

  /** Log scores are comparable only between sessions with as many figures of each kind. */
  private static int shape(Observation seen) {
    return List.of(
            seen.has(Channel.RETURN),
            seen.has(Channel.REALIZED),
            seen.has(Channel.BIPOWER),
            seen.implied().size(),
            seen.cumulants().size(),
            seen.options().size())
        .hashCode();
  }

  private static double logGap(double seen, double expected) {
    return Math.abs(PortableMath.log(seen / expected));
  }

  public void save(StateWriter out) {
    scores.save(out);
    fit.save(out);
    out.writeInt(scoredShape)
        .writeDouble(expectedVariance)
        .writeDouble(impliedDays)
        .writeDouble(impliedVariance);
  }

  public void restore(StateReader in) {
    scores.restore(in);
    fit.restore(in);
    scoredShape = in.readInt();
    expectedVariance = in.readDouble();
    impliedDays = in.readDouble();
    impliedVariance = in.readDouble();
  }
}

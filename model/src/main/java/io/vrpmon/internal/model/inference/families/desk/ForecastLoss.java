package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.desk.BranchLaw;
import io.vrpmon.internal.kernels.desk.GaussianBank;
import io.vrpmon.internal.kernels.desk.Slot;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.families.desk.ExpectedGrowth.Ahead;
import io.vrpmon.internal.model.inference.families.desk.ExpectedGrowth.ByJump;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;

/**
 * The loss of the forecasts that the model is for, which the pooled fit takes off the log
 * likelihood (equation 17). A likelihood rewards the next session's quote above all, and hardly
 * tells good monthly forecasts from poor ones.
 */
final class ForecastLoss {
  /** Log-likelihood units for one unit of QLIKE. */
  private static final double WEIGHT = 1.5;

  private static final int SWAP_SESSIONS = 21;
  private static final int REALIZED_SESSIONS = 22;

  /** The slots that a forecast can load on are those up to this one. */
  private static final int LAST_SLOT = Slot.SCALE;

  private final DeskModel model;
  private final Target squares;
  private final Target realized;

  /**
   * What is forecast, for each coming session.
   *
   * @param sessions by leverage, then by session
   * @param multiple of the exponential of the factors, given whether the session has a jump
   */
  private record Target(List<List<Ahead>> sessions, ByJump multiple) {}

  ForecastLoss(DeskModel model) {
    this.model = model;
    ExpectedGrowth any = new ExpectedGrowth(model.dynamics(), 0, 0);
    ByJump diffusion = any.diffusion();
    ByJump total = new ByJump(diffusion.without(), diffusion.with() + any.jumpVariation().with());
    squares = new Target(byLeverage(ExpectedGrowth.VARIANCE, SWAP_SESSIONS), total);
    realized =
        new Target(
            byLeverage(ExpectedGrowth.REALIZED, REALIZED_SESSIONS),
            any.average(this::realizedMultiple));
  }

  private List<List<Ahead>> byLeverage(double[] target, int count) {
    return Arrays.stream(ExpectedVariance.LEVERAGES)
        .mapToObj(l -> new ExpectedGrowth(model.dynamics(), l, 0).sessions(target, count))
        .toList();
  }

  private double realizedMultiple(BranchLaw branch) {
    double loading = model.measurement().shockLoading();
    return ExpectedGrowth.sessionFactor(branch)
        * PortableMath.exp(
            model.measurement().logScale()
                + loading * (branch.shockMean() + loading * branch.shockVariance() / 2)
                + branch.realizedMean()
                + branch.realizedVariance() / 2);
  }

  /** Scores the history as it is, and again as a desk with closes and one quote would have it. */
  double[] bySession(List<Observation> history) {
    double[] losses = new double[history.size()];
    addLosses(history, losses);
    addLosses(history.stream().map(ForecastLoss::bare).toList(), losses);
    return losses;
  }

  private static Observation bare(Observation session) {
    return session
        .withRealized(RealizedMeasures.NONE)
        .withImplied(MonthTenor.nearest(session.implied()).stream().toList());
  }

  private void addLosses(List<Observation> history, double[] losses) {
    MixtureKalmanFilter filter = MixtureKalmanFilter.merging(model, 2);
    GaussianBank belief = new GaussianBank(1);
    double[] squared =
        history.stream().mapToDouble(s -> s.logReturn() * s.logReturn() / Units.SESSION).toArray();
    double[] measured = history.stream().mapToDouble(s -> s.realized().variance()).toArray();
    for (int t = 0; t < history.size(); t++) {
      filter.assimilate(history.get(t), 0);
      if (t < model.warmUpSessions()) {
        continue;
      }
      belief.merge(filter.belief());
      losses[t] += WEIGHT * qlike(squared, t, forecasts(squares, belief), SWAP_SESSIONS);
      if (measured[t] > 0) {
        double[] forecasts = forecasts(realized, belief);
        LocalDate date = history.get(t).date();
        for (int k = 0; k < forecasts.length; k++) {
          date = Seasons.nextSession(date);
          forecasts[k] *= PortableMath.exp(model.measurement().seasons().realized(date));
        }
        losses[t] += WEIGHT * 2 * qlike(measured, t, forecasts, 1);
        losses[t] += WEIGHT * qlike(measured, t, forecasts, REALIZED_SESSIONS);
      }
    }
  }

  /** Each coming session's expectation (equation 7), averaged over the filter's Gaussian. */
  private double[] forecasts(Target target, GaussianBank belief) {
    double[] weights = ExpectedVariance.leverageWeights(belief.mean(Slot.LEVERAGE, 0));
    double excess = belief.excitation(0) - model.dynamics().usualExcitation();
    double[] mean = MixtureCloud.mean(belief, 0, 0);
    double[][] covariance = MixtureCloud.covariance(belief, 0, 0, 0);
    double[] forecasts = new double[target.sessions().get(0).size()];
    for (int k = 0; k < forecasts.length; k++) {
      double exponent = 0;
      double intensity = 0;
      for (int leverage = 0; leverage < weights.length; leverage++) {
        Ahead one = target.sessions().get(leverage).get(k);
        exponent += weights[leverage] * (one.logMean() + one.excitationLoading() * excess);
        intensity += weights[leverage] * (one.intensity() + one.intensitySlope() * excess);
      }
      double[] loadings = target.sessions().get(0).get(k).loadings();
      for (int i = 0; i <= LAST_SLOT; i++) {
        double spread = 0;
        for (int j = 0; loadings[i] != 0 && j <= LAST_SLOT; j++) {
          spread += covariance[i][j] * loadings[j];
        }
        exponent += loadings[i] * (mean[i] + spread / 2);
      }
      forecasts[k] = PortableMath.exp(exponent) * target.multiple().at(intensity * Units.SESSION);
    }
    return forecasts;
  }

  /** Compares means over the coming sessions that have an outcome; zero if none has. */
  private static double qlike(double[] outcomes, int origin, double[] forecasts, int sessions) {
    if (origin + sessions >= outcomes.length) {
      return 0;
    }
    double outcome = 0;
    double forecast = 0;
    for (int k = 0; k < sessions; k++) {
      if (!Double.isNaN(outcomes[origin + 1 + k])) {
        outcome += outcomes[origin + 1 + k];
        forecast += forecasts[k];
      }
    }
    return outcome > 0 ? outcome / forecast - PortableMath.log(outcome / forecast) - 1 : 0;
  }
}

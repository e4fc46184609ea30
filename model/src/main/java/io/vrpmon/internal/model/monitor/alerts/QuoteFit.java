package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.FadingMoments;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.forecasts.Forecast;

/**
 * How far a model's implied variance for the month lies from the quote, against how far it usually
 * does. A robust filter may take a true move for a bad print, and its premium is then not the
 * market's.
 */
final class QuoteFit {
  private static final int MEMORY = 63;
  private static final int WARM_UP = 10;
  private static final double TENOR_SLACK_DAYS = 2;

  /** On the log scale; weekends alone move a month's quote about this much. */
  private static final double MIN_SD = 0.03;

  /** So that one bad print does not hide the next. */
  private static final double MAX_REMEMBERED_SIGMAS = 4;

  private final FadingMoments gaps = new FadingMoments(MEMORY);

  /** NaN with no quote for the month, or too few sessions to judge by. */
  double sigmas(Observation seen, VarianceTerm.Rates month) {
    return gaps.count() < WARM_UP ? Double.NaN : Math.abs(gap(seen, month) - gaps.mean()) / sd();
  }

  void remember(Observation closed, VarianceTerm.Rates month) {
    double gap = gap(closed, month);
    if (Double.isFinite(gap)) {
      double reach =
          gaps.count() < WARM_UP ? Double.POSITIVE_INFINITY : MAX_REMEMBERED_SIGMAS * sd();
      gaps.add(Math.max(gaps.mean() - reach, Math.min(gaps.mean() + reach, gap)));
    }
  }

  private double sd() {
    return Math.max(MIN_SD, gaps.sd());
  }

  private static double gap(Observation seen, VarianceTerm.Rates month) {
    for (ImpliedVariance quote : seen.implied()) {
      if (Math.abs(quote.days() - Forecast.PREMIUM_DAYS) <= TENOR_SLACK_DAYS) {
        double fitted =
            quote.kind() == ImpliedVariance.Kind.SWAP ? month.swapRate() : month.logContract();
        return PortableMath.log(fitted / quote.variance());
      }
    }
    return Double.NaN;
  }

  void save(StateWriter out) {
    gaps.save(out);
  }

  void restore(StateReader in) {
    gaps.restore(in);
  }
}

package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.FadingMoments;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;

/**
 * How far a model's implied variance for the month lies from the quote, against how far it usually
 * does. A robust filter may take a true move for a bad print, and its premium is then not the
 * market's.
 */
final class QuoteFit {
  private static final int MEMORY = 63;
  private static final int WARM_UP = 10;

  /**
   * The least standard deviation of the log gap. Weekends alone move a month's quote about this
   * much.
   */
  private static final double MIN_SD = 0.03;

  /**
   * A gap is remembered as at most this many standard deviations, so that one bad print does not
   * hide the next.
   */
  private static final double MAX_REMEMBERED_SIGMAS = 4;

  private final FadingMoments gaps = new FadingMoments(MEMORY);

  /**
   * The gap in standard deviations; NaN with no quote for the month, or too few sessions to judge
   * by.
   */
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
    return MonthTenor.quote(seen.implied())
        .map(quote -> PortableMath.log(month.implied(quote.kind()) / quote.variance()))
        .orElse(Double.NaN);
  }

  void save(StateWriter out) {
    gaps.save(out);
  }

  void restore(StateReader in) {
    gaps.restore(in);
  }
}

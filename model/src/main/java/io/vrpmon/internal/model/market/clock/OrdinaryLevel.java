package io.vrpmon.internal.model.market.clock;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.FadingMoments;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.MonthTenor;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;

/**
 * The variance of an ordinary session, from no model: the yardstick that events are held against.
 */
final class OrdinaryLevel {
  /** A squared return counts as at most this many variances, so that one crash teaches little. */
  static final double MAX_SQUARE = 9;

  /** The estimates start from these, which count as this many sessions. */
  private static final double PRIOR_VARIANCE = 0.2 * 0.2 * Units.SESSION;

  private static final double PRIOR_RATIO = 0.8;
  private static final double PRIOR_RATIO_SESSIONS = 20;
  private static final double MIN_VARIANCE = 0.01 * 0.01 * Units.SESSION;
  private static final double RECENT_WEIGHT = 0.7;

  private final FadingMoments recent = new FadingMoments(15);
  private final FadingMoments longRun = new FadingMoments(250);

  /** Squared returns over the implied variance of the close before. */
  private final FadingMoments ratio = new FadingMoments(500);

  /** Log realized variance over this level, by weekday and on all days. */
  private final WeekdayMeans realizedGaps = new WeekdayMeans();

  /** For one session, from the quote nearest to a month. */
  private double implied = Double.NaN;

  /** Of the next session's log return. */
  double variance() {
    if (implied > 0) {
      return implied * ratio();
    }
    double squares = RECENT_WEIGHT * recent.mean() + (1 - RECENT_WEIGHT) * longRun.mean();
    return Math.max(MIN_VARIANCE, squares + (PRIOR_VARIANCE - squares) / (1 + longRun.count()));
  }

  /** How far the log of a session's realized variance is above an ordinary one's; may be NaN. */
  double realizedExcess(Observation session) {
    return realizedGaps.isEmpty()
        ? Double.NaN
        : realizedGap(session) - realizedGaps.on(session.date());
  }

  /** The deviation of that excess in an ordinary session. */
  double realizedSpread() {
    return realizedGaps.sd();
  }

  /**
   * Takes a closed session from which events have been taken out.
   *
   * @param eventful whether it held an announcement
   */
  void learn(Observation ordinary, boolean eventful) {
    if (!eventful && Double.isFinite(realizedGap(ordinary))) {
      realizedGaps.add(ordinary.date(), realizedGap(ordinary));
    }
    if (ordinary.has(Channel.RETURN)) {
      double square =
          Math.min(ordinary.logReturn() * ordinary.logReturn(), MAX_SQUARE * variance());
      if (implied > 0) {
        ratio.add(square / implied);
      }
      recent.add(square);
      longRun.add(square);
    }
    implied =
        MonthTenor.nearest(ordinary.implied())
            .map(quote -> quote.variance() * Units.SESSION)
            .orElse(Double.NaN);
  }

  private double ratio() {
    return (ratio.count() * ratio.mean() + PRIOR_RATIO_SESSIONS * PRIOR_RATIO)
        / (ratio.count() + PRIOR_RATIO_SESSIONS);
  }

  private double realizedGap(Observation session) {
    return PortableMath.log(session.realized().variance() * Units.SESSION / variance());
  }

  void save(StateWriter out) {
    List.of(recent, longRun, ratio).forEach(moments -> moments.save(out));
    realizedGaps.save(out.writeDouble(implied));
  }

  void restore(StateReader in) {
    List.of(recent, longRun, ratio).forEach(moments -> moments.restore(in));
    implied = in.readDouble();
    realizedGaps.restore(in);
  }
}

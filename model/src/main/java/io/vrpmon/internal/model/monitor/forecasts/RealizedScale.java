package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.FadingMoments;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;

/**
 * How a symbol's realized variance relates to its close-to-close variance, learned from past
 * sessions alone. It lets a model that does not observe realized variance forecast it on the
 * input's scale.
 */
public final class RealizedScale {
  private static final int MEMORY = 1000;

  /**
   * The estimates start from the S&amp;P 500's ratio and day-to-day noise, which count as this many
   * sessions.
   */
  private static final double PRIOR_SESSIONS = 40;

  private static final double PRIOR_RATIO = 1 / 1.42;
  private static final double PRIOR_NOISE = 0.45;

  private final FadingMoments realized = new FadingMoments(MEMORY);
  private final FadingMoments squaredReturns = new FadingMoments(MEMORY);
  private final FadingMoments logChanges = new FadingMoments(MEMORY);
  private double previous = Double.NaN;

  public void add(Observation session) {
    double variance = session.realized().variance();
    if (variance > 0 && session.has(Channel.RETURN)) {
      realized.add(variance);
      squaredReturns.add(session.logReturn() * session.logReturn() / Units.SESSION);
    }
    if (variance > 0 && previous > 0) {
      logChanges.add(PortableMath.log(variance / previous));
    }
    previous = variance;
  }

  public boolean hasSeenAny() {
    return previous >= 0 || realized.count() + logChanges.count() > 0;
  }

  /**
   * Realized over close-to-close variance; 1 for a symbol that has never had a realized variance.
   */
  public double ratio() {
    if (realized.count() == 0) {
      return 1;
    }
    double share = realized.count() / (realized.count() + PRIOR_SESSIONS);
    return realized.mean()
        / (share * squaredReturns.mean() + (1 - share) * realized.mean() / PRIOR_RATIO);
  }

  /** The standard deviation of log realized variance about its slowly moving level. */
  double noise() {
    double share = logChanges.count() / (logChanges.count() + PRIOR_SESSIONS);
    return share * logChanges.sd() / Math.sqrt(2) + (1 - share) * PRIOR_NOISE;
  }

  public void save(StateWriter out) {
    List.of(realized, squaredReturns, logChanges).forEach(moments -> moments.save(out));
    out.writeDouble(previous);
  }

  public void restore(StateReader in) {
    List.of(realized, squaredReturns, logChanges).forEach(moments -> moments.restore(in));
    previous = in.readDouble();
  }
}

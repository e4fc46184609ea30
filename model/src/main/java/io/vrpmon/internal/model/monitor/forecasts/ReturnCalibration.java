package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.monitor.outputs.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Reshapes the next session's return density so that its quantiles are exceeded as often as they
 * claim (Kuleshov, Fenner and Ermon, 2018). If returns fell below the model's 5% quantile on 7% of
 * sessions, that quantile is published as the 7% one. Longer horizons give too few independent
 * outcomes to learn from.
 */
final class ReturnCalibration {
  /** Each outer 2.5% is one class, since a thinner one would hold too few sessions. */
  private static final double[] LEVELS = {
    0, 0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975, 1
  };

  /** The model starts with the credit of this many sessions that agreed with it. */
  private static final int PRIOR_SESSIONS = 500;

  private static final int MEMORY_SESSIONS = 1250;

  /** For each level, the share of returns that fell below the model's quantile. */
  private double[] shares = LEVELS.clone();

  private int sessions = PRIOR_SESSIONS;

  /** The model's own quantiles for the coming session; empty if it gave none. */
  private double[] quantiles = {};

  List<Forecast> apply(Observation closed, List<Forecast> forecasts) {
    if (quantiles.length > 0 && !Double.isNaN(closed.logReturn())) {
      sessions = Math.min(MEMORY_SESSIONS, sessions + 1);
      for (int k = 1; k < LEVELS.length - 1; k++) {
        shares[k] += ((closed.logReturn() < quantiles[k] ? 1 : 0) - shares[k]) / sessions;
      }
    }
    Draws own = forecasts.get(0).of(Target.RETURN);
    quantiles = Arrays.stream(LEVELS).map(own::quantile).toArray();
    List<Forecast> reshaped = new ArrayList<>(forecasts);
    reshaped.set(0, forecasts.get(0).with(Target.RETURN, own.atLevels(this::modelLevel)));
    return reshaped;
  }

  /** The level of the model's quantile that this share of returns fell below. */
  private double modelLevel(double share) {
    int above = 1;
    while (shares[above] < share) {
      above++;
    }
    double part = (share - shares[above - 1]) / (shares[above] - shares[above - 1]);
    return LEVELS[above - 1] + part * (LEVELS[above] - LEVELS[above - 1]);
  }

  void skip() {
    quantiles = new double[0];
  }

  void save(StateWriter out) {
    out.writeDoubles(shares).writeInt(sessions).writeDoubles(quantiles);
  }

  void restore(StateReader in) {
    shares = in.readDoubles();
    sessions = in.readInt();
    quantiles = in.readDoubles();
  }
}

package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;

/** All that one forecaster learns from its own past errors. */
public final class Corrections {
  private final RealizedCorrection realized = new RealizedCorrection();
  private final ReturnCalibration returns = new ReturnCalibration();

  /** Learns from the session that has just closed, and corrects the forecasts made at its close. */
  public List<Forecast> apply(Observation closed, List<Forecast> forecasts) {
    return returns.apply(closed, realized.apply(closed, forecasts));
  }

  /** For a session on which the model made no forecast. */
  public void skip() {
    realized.skip();
    returns.skip();
  }

  public void save(StateWriter out) {
    realized.save(out);
    returns.save(out);
  }

  public void restore(StateReader in) {
    realized.restore(in);
    returns.restore(in);
  }
}

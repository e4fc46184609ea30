package io.vrpmon.internal.replay.history;

import io.vrpmon.internal.model.monitor.fold.ModelRun;
import io.vrpmon.internal.replay.files.FittedRun;

/**
 * A model as the user chose it.
 *
 * @param keepsFilter whether the user named the filter, so that a fit may not take another
 * @param keepsParticles whether the user gave their number, so that a fit may not tune it
 */
public record ModelChoice(
    FittedRun fitted, long seed, boolean keepsFilter, boolean keepsParticles) {
  public ModelRun run() {
    return fitted.run();
  }

  public ModelChoice with(FittedRun other) {
    return new ModelChoice(other, seed, keepsFilter, keepsParticles);
  }
}

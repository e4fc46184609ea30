package io.vrpmon.internal.replay.files;

import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import java.util.List;
import java.util.Objects;

/**
 * A model as configured, with what is known of the data behind its parameters.
 *
 * @param fittedOn empty for built-in defaults, and for a file that does not name its markets
 */
public record FittedRun(ModelRun run, List<FittedSample> fittedOn) {
  public FittedRun {
    fittedOn = List.copyOf(fittedOn);
  }

  public static FittedRun of(ModelRun run) {
    return new FittedRun(run, List.of());
  }

  public FittedRun withRun(ModelRun other) {
    return new FittedRun(other, fittedOn);
  }

  /** After a fit that started from these parameters, and saw the given markets. */
  public FittedRun refitted(ParameterSet set, List<FittedSample> seen) {
    return new FittedRun(run.withParameters(set), seen);
  }

  /** Whether the parameters are the model's own, apart from any that were set by hand. */
  public boolean hasDefaults() {
    ParameterSet set = run.parameters();
    return fittedOn.isEmpty()
        && set.version().startsWith(ParameterSet.DEFAULT_VERSION)
        && Objects.equals(set.dataThrough(), run.definition().defaultFit().dataThrough());
  }
}

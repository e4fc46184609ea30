package io.vrpmon.internal.replay.files;

import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.market.journal.ParameterSet;
import io.vrpmon.internal.model.monitor.fold.ModelRun;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A model as configured, with what is known of the data behind its parameters.
 *
 * @param fittedOn empty for built-in defaults, and for a file that does not name its markets
 * @param marketPriors priors centred on a pool, which later fits of a single market take in place
 *     of the model's own
 */
public record FittedRun(
    ModelRun run, List<FittedSample> fittedOn, Map<String, Prior> marketPriors) {
  public FittedRun {
    fittedOn = List.copyOf(fittedOn);
    marketPriors = Collections.unmodifiableMap(new TreeMap<>(marketPriors));
  }

  public static FittedRun of(ModelRun run) {
    return new FittedRun(run, List.of(), Map.of());
  }

  public FittedRun withRun(ModelRun other) {
    return new FittedRun(other, fittedOn, marketPriors);
  }

  /**
   * After a fit that started from these parameters and saw the given markets. Through priors that
   * are centred on a pool, it has also seen whatever the pool saw.
   */
  public FittedRun refitted(ParameterSet set, List<FittedSample> seen) {
    List<FittedSample> all = new ArrayList<>(seen);
    if (!marketPriors.isEmpty()) {
      fittedOn.stream()
          .filter(old -> seen.stream().noneMatch(one -> one.covers(old)))
          .forEach(all::add);
    }
    return new FittedRun(run.withParameters(set), all, marketPriors);
  }

  /** Whether the parameters come with vrpmon, apart from any that were set by hand. */
  public boolean isBuiltIn() {
    return fittedOn.isEmpty() && NamedSets.holds(run.definition(), run.parameters());
  }
}

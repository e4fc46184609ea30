package io.vrpmon.internal.model.inference.filters;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.contract.Filter;
import io.vrpmon.internal.model.inference.contract.FilterSettings;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.ModelDefinition;
import io.vrpmon.internal.model.inference.contract.SmoothedSession;
import io.vrpmon.internal.model.inference.contract.Smoother;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.List;
import java.util.function.Consumer;

/** Finds the best smoother that a model supports. */
public final class Smoothers {
  private Smoothers() {}

  /** The model's own smoother, else its fixed-lag filter, else the bootstrap filter's genealogy. */
  public static Smoother of(ModelDefinition definition, Parameters values) {
    Model model = definition.build(values);
    if (model instanceof Smoother own) {
      return own;
    }
    for (FilterSettings usual : definition.filters()) {
      if (usual instanceof FilterSettings.FixedLag) {
        return (history, chosen, seed, out) ->
            lastRevisions(
                model.filter(chosen instanceof FilterSettings.FixedLag ? chosen : usual),
                history,
                seed,
                out);
      }
    }
    if (model instanceof BootstrapModel weighed) {
      return new GenealogySmoother(new BootstrapProposal(weighed));
    }
    throw new InvalidInputException(
        definition.name() + " has no smoother, fixed-lag filter or observation density");
  }

  /** Gives each session as it stood when it left the filter's window. */
  private static void lastRevisions(
      Filter filter, List<Observation> history, long seed, Consumer<SmoothedSession> out) {
    List<SmoothedSession> window = List.of();
    for (int t = 0; t < history.size(); t++) {
      advance(filter, history, t, seed);
      List<SmoothedSession> next = filter.smoothed();
      window.subList(0, window.size() + 1 - next.size()).forEach(out);
      window = next;
    }
    window.forEach(out);
  }

  /** Filters one session of a history, and refuses data that the model cannot explain. */
  public static void advance(Filter filter, List<Observation> history, int session, long seed) {
    Observation seen = history.get(session);
    if (!Double.isFinite(filter.assimilate(seen, RandomStream.derive(seed, session)).logScore())) {
      throw new InvalidInputException(
          "the data of " + seen.date() + " are impossible under these parameters");
    }
  }
}

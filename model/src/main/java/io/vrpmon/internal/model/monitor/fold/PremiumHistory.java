package io.vrpmon.internal.model.monitor.fold;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.PremiumRanks;
import java.util.Map;
import java.util.TreeMap;

/** The premia that a symbol's closes have had, for each model and horizon. */
final class PremiumHistory {
  private final Map<String, PremiumRanks> ranks = new TreeMap<>();

  /** Gives the premium its percentile among earlier closes, and remembers it if it is final. */
  Output.Premium ranked(Output.Premium premium) {
    PremiumRanks earlier = ranks.get(key(premium));
    Output.Premium ranked =
        earlier == null || !premium.isMeasured()
            ? premium
            : premium.withRank(
                new Output.Rank(earlier.percentile(premium.ordinaryPoints()), earlier.size()));
    remember(premium);
    return ranked;
  }

  void remember(Output.Premium premium) {
    if (premium.stamp().isFinal() && premium.isMeasured()) {
      ranks
          .computeIfAbsent(key(premium), first -> new PremiumRanks())
          .add(premium.ordinaryPoints());
    }
  }

  /** Premia under other parameters are no yardstick. */
  void forget(String model) {
    ranks.keySet().removeIf(key -> key.startsWith(model + " "));
  }

  private static String key(Output.Premium premium) {
    return premium.stamp().model() + " " + premium.horizonDays();
  }

  void save(StateWriter out) {
    out.writeList(ranks.entrySet(), (one, to) -> one.getValue().save(to.writeText(one.getKey())));
  }

  void restore(StateReader in) {
    ranks.clear();
    for (int left = in.readInt(); left > 0; left--) {
      ranks.put(in.readText(), PremiumRanks.restore(in));
    }
  }
}

package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The alerts of a symbol that have fired and not resolved. A monitor keeps one set for what its
 * state implies and one for what it has published; they part when the state is derived again.
 */
public final class OpenAlerts {
  private record Episode(String model, String rule) {}

  private record Cause(double value, double threshold, String message) {}

  private final Map<Episode, Cause> open =
      new TreeMap<>(Comparator.comparing(Episode::model).thenComparing(Episode::rule));

  /** Takes an alert in, and returns whether it starts or ends an episode here. */
  public boolean note(Output.Alert alert) {
    Episode episode = new Episode(alert.stamp().model(), alert.rule());
    Cause cause = new Cause(alert.value(), alert.threshold(), alert.message());
    return alert.firing() ? open.putIfAbsent(episode, cause) == null : open.remove(episode) != null;
  }

  /** For an alert of which only the model and the rule are known. */
  public void assumeFiring(String model, String rule) {
    open.put(new Episode(model, rule), new Cause(Double.NaN, Double.NaN, ""));
  }

  /**
   * The alerts that take a subscriber from these episodes to the true ones.
   *
   * @param stamps gives the stamp for a model's name
   */
  public List<Output.Alert> changesTo(OpenAlerts truth, Function<String, Stamp> stamps) {
    List<Output.Alert> changes = new ArrayList<>();
    open.forEach(
        (episode, cause) -> {
          if (!truth.open.containsKey(episode)) {
            String message = "it does not hold for the history and models as now known";
            changes.add(
                new Output.Alert(
                    stamps.apply(episode.model),
                    episode.rule,
                    false,
                    Double.NaN,
                    cause.threshold,
                    message));
          }
        });
    truth.open.forEach(
        (episode, cause) -> {
          if (!open.containsKey(episode)) {
            changes.add(
                new Output.Alert(
                    stamps.apply(episode.model),
                    episode.rule,
                    true,
                    cause.value,
                    cause.threshold,
                    cause.message));
          }
        });
    return changes;
  }

  public void save(StateWriter out) {
    out.writeList(
        open.entrySet(),
        (entry, to) -> {
          Cause cause = entry.getValue();
          to.writeText(entry.getKey().model).writeText(entry.getKey().rule);
          to.writeDouble(cause.value).writeDouble(cause.threshold).writeText(cause.message);
        });
  }

  public void restore(StateReader in) {
    open.clear();
    for (int left = in.readInt(); left > 0; left--) {
      open.put(
          new Episode(in.readText(), in.readText()),
          new Cause(in.readDouble(), in.readDouble(), in.readText()));
    }
  }
}

package io.vrpmon.internal.model.monitor.outputs;

import java.util.List;
import java.util.stream.Stream;

/**
 * When not to trust a model's figures.
 *
 * @param warmingUp whether they may still depend on where the history starts
 * @param unidentified the parts that rest on the parameters alone, since no input measures them
 */
public record Caveats(boolean warmingUp, List<String> unidentified) {
  public static final Caveats NONE = new Caveats(false, List.of());

  /** The caveats of a figure that mixes two others. */
  public Caveats and(Caveats other) {
    return new Caveats(
        warmingUp || other.warmingUp,
        Stream.concat(unidentified.stream(), other.unidentified.stream()).distinct().toList());
  }
}

package io.vrpmon.internal.model.market.journal;

import java.util.Map;
import java.util.TreeMap;

/**
 * How fresh a nowcast's inputs are. A closed session has {@link #NONE}.
 *
 * @param ages for each channel in the nowcast, the seconds since the record behind it
 * @param releasedBySilence whether the service gave up waiting for a feed, so that records from
 *     before the nowcast's time may be missing from it
 */
public record InputTiming(Map<Channel, Double> ages, boolean releasedBySilence) {
  public static final InputTiming NONE = new InputTiming(Map.of(), false);

  public InputTiming {
    ages = Map.copyOf(ages);
  }

  /** The ages as outputs give them: by the channels' labels, in alphabetical order. */
  public Map<String, Double> labelledAges() {
    Map<String, Double> labelled = new TreeMap<>();
    ages.forEach((channel, seconds) -> labelled.put(channel.label(), seconds));
    return labelled;
  }
}

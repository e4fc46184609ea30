package io.vrpmon.internal.streams.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vrpmon.internal.model.monitor.alerts.Judge;
import io.vrpmon.schemas.Alert;
import java.time.Instant;
import java.util.UUID;

/**
 * The start or the end of an episode, to be told to a receiver.
 *
 * @param start the record that began the episode
 * @param latest that record, or the one that ended it
 */
record Notice(Filed start, Filed latest) {
  /**
   * An alert at its place in the topic.
   *
   * @param published by the wall clock
   */
  record Filed(Alert alert, int partition, long offset, Instant published) {}

  boolean isFiring() {
    return latest.alert.getFiring();
  }

  String status() {
    return isFiring() ? "firing" : "resolved";
  }

  /** Names the episode. It is the same at its start and its end, and in every repeat of either. */
  String key() {
    Alert first = start.alert;
    String parts =
        String.join(
            "\n",
            first.getSymbol(),
            first.getModel(),
            first.getRule(),
            "" + first.getTime(),
            start.partition + " " + start.offset + " " + start.published);
    return UUID.nameUUIDFromBytes(parts.getBytes(UTF_8)).toString();
  }

  /** The rule's own name, without the position that it fired on. */
  String rule() {
    return start.alert.getRule().split("" + Judge.OF_POSITION, 2)[0];
  }

  /** Empty unless the rule fired on one position. */
  String position() {
    String episode = start.alert.getRule();
    return episode.substring(Math.min(episode.length(), rule().length() + 1));
  }
}

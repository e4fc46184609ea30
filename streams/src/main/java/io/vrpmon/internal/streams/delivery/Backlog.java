package io.vrpmon.internal.streams.delivery;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one receiver has yet to be sent. */
interface Backlog {
  /**
   * The body of one request.
   *
   * @param key the same in every repeat of the request
   * @param accepted to be run once the receiver has taken it
   */
  record Parcel(JsonNode body, @Nullable String key, Runnable accepted) {}

  /** Takes an episode that was on before the records that are still to be sent. */
  void recall(Notice start);

  void add(Notice notice);

  Optional<Parcel> due(Instant now);

  /** The records that must be read again after a crash. */
  Stream<Notice.Filed> unsent();

  /** Leaves a partition's alerts to whoever reads it next. */
  void drop(int partition);
}

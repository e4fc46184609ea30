package io.vrpmon.internal.streams.ordering;

import io.vrpmon.internal.streams.intake.Heartbeat;
import io.vrpmon.internal.streams.intake.Intake;
import io.vrpmon.internal.streams.intake.ReadProgress;
import io.vrpmon.internal.streams.stage.Micros;
import io.vrpmon.schemas.Topic;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * For each input topic, the wall-clock time through which every intake task has delivered it, in
 * microseconds.
 */
final class IntakeClock {
  private final Map<Integer, ReadProgress> byTask = new HashMap<>();
  private final Map<Topic, Long> delivered = new EnumMap<>(Topic.class);
  private final long started;
  private long steadySince;

  IntakeClock(long now) {
    started = now;
    steadySince = now;
  }

  /** Returns whether the clock of any topic moved. */
  boolean hear(Heartbeat beat) {
    byTask.put(beat.task(), beat.progress());
    steadySince = Math.max(steadySince, beat.progress().steadySince());
    if (byTask.size() < beat.progress().tasks()) {
      return false;
    }
    boolean moved = false;
    for (Topic topic : Intake.INPUTS) {
      long slowest =
          byTask.values().stream().mapToLong(task -> task.through(topic)).min().orElseThrow();
      moved |= slowest > through(topic);
      delivered.merge(topic, slowest, Math::max);
    }
    return moved;
  }

  /**
   * The clock of a symbol with these inputs. Other topics cannot hold it up, except those read
   * first.
   */
  long deliveredThrough(Set<Topic> inputs) {
    long slowest = readFirstThrough();
    for (Topic topic : inputs) {
      slowest = Math.min(slowest, through(topic));
    }
    return slowest;
  }

  /** The one of these topics, or of those read first, that is delivered least far. */
  Topic leastDelivered(Set<Topic> inputs) {
    return Stream.concat(Intake.READ_FIRST.stream(), inputs.stream().sorted())
        .min(Comparator.comparingLong(this::through))
        .orElseThrow();
  }

  /** When the last outage ended, or this task began. Producers may be recovering from it too. */
  long steadySince() {
    return steadySince;
  }

  /**
   * Whether the parameters and notices from before this task started are in: they precede any
   * backlog.
   */
  boolean hasParameters() {
    return readFirstThrough() >= started;
  }

  private long readFirstThrough() {
    long slowest = Long.MAX_VALUE;
    for (Topic topic : Intake.READ_FIRST) {
      slowest = Math.min(slowest, through(topic));
    }
    return slowest;
  }

  private long through(Topic topic) {
    return delivered.getOrDefault(topic, Micros.NEVER);
  }
}

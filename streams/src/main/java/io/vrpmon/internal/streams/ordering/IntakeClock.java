package io.vrpmon.internal.streams.ordering;

import io.vrpmon.internal.streams.intake.Heartbeat;
import io.vrpmon.internal.streams.intake.ReadProgress;
import io.vrpmon.internal.streams.stage.Micros;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** The wall-clock time through which every intake task has delivered, in microseconds. */
final class IntakeClock {
  /** A longer step means an outage, from which producers may still be recovering too. */
  private static final long LONGEST_STEP = Micros.of(Duration.ofSeconds(5));

  private final Map<Integer, ReadProgress> byTask = new HashMap<>();
  private final long started;
  private long inputs = Micros.NEVER;
  private long steadySince = Micros.NEVER;
  private boolean hasParameters;

  IntakeClock(long now) {
    started = now;
  }

  /** Returns whether the clock moved. */
  boolean hear(Heartbeat beat) {
    byTask.put(beat.task(), beat.drained());
    if (byTask.size() < beat.drained().tasks()) {
      return false;
    }
    long least = byTask.values().stream().mapToLong(ReadProgress::inputs).min().orElseThrow();
    boolean opens =
        !hasParameters && byTask.values().stream().allMatch(task -> task.parameters() >= started);
    boolean advances = least > inputs;
    if (least - inputs > LONGEST_STEP) {
      steadySince = least;
    }
    inputs = Math.max(inputs, least);
    hasParameters |= opens;
    return opens || advances;
  }

  long inputs() {
    return inputs;
  }

  /** For how long the clock has run without an outage. */
  long steadyFor() {
    return inputs - steadySince;
  }

  /** Whether the parameter sets from before this task started are in: they precede any backlog. */
  boolean hasParameters() {
    return hasParameters;
  }
}

package io.vrpmon.internal.streams.ordering;

import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.streams.stage.Micros;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/** The recent history of a rising event time: what it was at each moment of the wall clock. */
final class EventTimeHistory {
  /** The event time had reached {@code time} when the wall clock read {@code wall}. */
  record Mark(long wall, long time) {}

  private static final Mark NONE = new Mark(Micros.NEVER, Micros.NEVER);
  // Merging a mark into a later one can only delay what it allows.
  private static final long RESOLUTION = Micros.of(Duration.ofMillis(250));
  private static final int MAX_MARKS = 1_024;

  private final Deque<Mark> recent = new ArrayDeque<>();

  /** The latest of the marks that {@link #asOf} has passed. */
  private Mark settled = NONE;

  void add(long wall, long time) {
    if (time <= latest().time()) {
      return;
    }
    if (!recent.isEmpty()
        && (recent.size() == MAX_MARKS || latest().wall() / RESOLUTION == wall / RESOLUTION)) {
      recent.removeLast();
    }
    recent.addLast(new Mark(wall, time));
  }

  /** The last mark at or before a moment. Earlier ones are forgotten. */
  Mark asOf(long wall) {
    while (!recent.isEmpty() && recent.getFirst().wall() <= wall) {
      settled = recent.removeFirst();
    }
    return settled.wall() <= wall ? settled : NONE;
  }

  /** Takes back every mark. */
  void clear() {
    recent.clear();
    settled = NONE;
  }

  Mark latest() {
    return recent.isEmpty() ? settled : recent.getLast();
  }

  void save(StateWriter out) {
    out.writeLong(latest().wall()).writeLong(latest().time());
  }

  void restore(StateReader in) {
    add(in.readLong(), in.readLong());
  }
}

package io.vrpmon.internal.streams.intake;

import io.vrpmon.internal.streams.stage.Micros;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;

/** Turns one partition's offsets into a time: all that was written before it has been read. */
final class PartitionProgress {
  private static final int MAX_SAMPLES = 1_000;

  /**
   * An offset that stands still for this long is stuck. The service reads and commits a waiting
   * record sooner.
   */
  private static final long MIN_STUCK = Micros.of(Duration.ofMillis(700));

  /** Shorter waits are ordinary, and are not reported. */
  private static final long MIN_BLOCKED = Micros.of(Duration.ofSeconds(5));

  /** Where the partition ended at a moment, the records of open transactions included. */
  private record Sample(long time, long end) {}

  private final TopicPartition partition;
  private final Deque<Sample> unread = new ArrayDeque<>();
  private long committed = -1;

  /**
   * The next offset worth reading, at or past the committed one. Only aborted records and markers
   * lie between the two.
   */
  private long position;

  /** Whether a committed record is known to stand at that position. */
  private boolean atRecord;

  private long movedAt;
  private long through = Micros.NEVER;

  PartitionProgress(TopicPartition partition) {
    this.partition = partition;
  }

  /** Takes the partition's end at a moment, and the group's committed offset just after it. */
  void observe(long now, long end, long offset) {
    if (offset != committed) {
      committed = offset;
      position = offset;
      atRecord = false;
      movedAt = now;
    }
    // Merging a sample into a later one can only delay the answer.
    if (!unread.isEmpty() && (unread.getLast().end() == end || unread.size() == MAX_SAMPLES)) {
      unread.removeLast();
    }
    unread.addLast(new Sample(now, end));
    dropRead(now);
  }

  /** The moment, in microseconds, before which everything written has been read or aborted. */
  long through() {
    return through;
  }

  long position() {
    return position;
  }

  /**
   * Whether what is left may be nothing to read. Kafka Streams commits an offset only when it has
   * processed a record, so it never commits past aborted records on an idle partition.
   */
  boolean needsLook(long now) {
    return !unread.isEmpty() && !atRecord && now - movedAt >= MIN_STUCK;
  }

  /** Takes what a look found: nothing to read before this offset, and perhaps a record at it. */
  void skipTo(long now, long offset, boolean isRecord) {
    atRecord = isRecord;
    if (offset > position) {
      position = offset;
      movedAt = now;
      dropRead(now);
    }
  }

  Optional<Blockage> blockage(long now) {
    if (unread.isEmpty() || now - movedAt < MIN_BLOCKED) {
      return Optional.empty();
    }
    return Optional.of(
        new Blockage(
            partition.topic(),
            partition.partition(),
            position,
            atRecord ? Blockage.Cause.UNREAD : Blockage.Cause.OPEN_TRANSACTION,
            Duration.of(now - movedAt, ChronoUnit.MICROS)));
  }

  private void dropRead(long now) {
    while (!unread.isEmpty() && unread.getFirst().end() <= position) {
      through = unread.removeFirst().time();
    }
    if (unread.isEmpty()) {
      movedAt = now;
    }
  }
}

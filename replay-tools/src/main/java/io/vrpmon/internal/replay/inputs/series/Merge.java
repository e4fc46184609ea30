package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.replay.table.Cursor;
import java.time.Instant;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Merges sequences that are each in time order. A sequence is opened only when its turn comes, so a
 * directory of thousands of files holds few open. Ties go to the lower rank, then the earlier
 * sequence.
 */
public final class Merge<T> implements Cursor<T> {
  private final Function<T, Instant> time;
  private final ToIntFunction<T> rank;
  private final Queue<Head<T>> heads =
      new PriorityQueue<>(
          Comparator.comparing((Head<T> head) -> head.time)
              .thenComparingInt(head -> head.rank)
              .thenComparingInt(head -> head.sequence));

  private static final class Head<T> {
    final int sequence;
    final Supplier<Cursor<T>> opener;
    Instant time;
    int rank = Integer.MIN_VALUE;
    @Nullable Cursor<T> cursor;
    @Nullable T item;

    Head(int sequence, Instant time, Supplier<Cursor<T>> opener) {
      this.sequence = sequence;
      this.time = time;
      this.opener = opener;
    }
  }

  public Merge(Function<T, Instant> time, ToIntFunction<T> rank) {
    this.rank = rank;
    this.time = time;
  }

  /** Adds a sequence with nothing before {@code start}. Call before the first {@link #next}. */
  public void add(Instant start, Supplier<Cursor<T>> opener) {
    heads.add(new Head<>(heads.size(), start, opener));
  }

  @Override
  public @Nullable T next() {
    for (Head<T> head = heads.peek(); head != null; head = heads.peek()) {
      T due = head.item;
      Cursor<T> cursor = head.cursor != null ? head.cursor : head.opener.get();
      head.cursor = cursor;
      T following = cursor.next();
      if (due != null && following != null && heads.size() == 1) {
        // A sequence that is left alone needs no sorting.
        head.item = following;
        return due;
      }
      heads.remove();
      if (following == null) {
        cursor.close();
      } else {
        head.item = following;
        head.time = time.apply(following);
        head.rank = rank.applyAsInt(following);
        heads.add(head);
      }
      if (due != null) {
        return due;
      }
    }
    return null;
  }

  @Override
  public void close() {
    for (Head<T> head : heads) {
      if (head.cursor != null) {
        head.cursor.close();
      }
    }
    heads.clear();
  }
}

package io.vrpmon.internal.replay.table;

import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One pass over a sequence that may hold a file open. */
public interface Cursor<T> extends AutoCloseable {
  /** The next item, or null at the end. */
  @Nullable T next();

  @Override
  default void close() {}

  /** Gives every remaining item to the action, then closes. */
  default void drain(Consumer<? super T> action) {
    try (Cursor<T> open = this) {
      for (T item = open.next(); item != null; item = open.next()) {
        action.accept(item);
      }
    }
  }

  /** Converts each item, leaving out those that convert to null. */
  default <R> Cursor<R> map(Function<? super T, @Nullable R> conversion) {
    Cursor<T> source = this;
    return new Cursor<>() {
      @Override
      public @Nullable R next() {
        for (T item = source.next(); item != null; item = source.next()) {
          R converted = conversion.apply(item);
          if (converted != null) {
            return converted;
          }
        }
        return null;
      }

      @Override
      public void close() {
        source.close();
      }
    };
  }

  /** The remaining items. The cursor still has to be closed. */
  default Iterator<T> iterator() {
    return new Iterator<>() {
      private @Nullable T ahead;

      @Override
      public boolean hasNext() {
        ahead = ahead == null ? Cursor.this.next() : ahead;
        return ahead != null;
      }

      @Override
      public T next() {
        T item = hasNext() ? ahead : null;
        if (item == null) {
          throw new NoSuchElementException();
        }
        ahead = null;
        return item;
      }
    };
  }

  static <T> Cursor<T> over(List<? extends T> items) {
    Iterator<? extends T> iterator = items.iterator();
    return () -> iterator.hasNext() ? iterator.next() : null;
  }
}

package io.vrpmon.internal.replay.files;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * A table that is written row by row. As a file, it appears whole on {@link #commit}, or not at
 * all.
 */
public interface TableOutput extends AutoCloseable {
  /**
   * A collection among the values fills one cell with each of its items. A map of names to numbers
   * is one cell of details.
   */
  void row(Object... values);

  void commit() throws IOException;

  @Override
  void close() throws IOException;

  /** The cells of a row. */
  static List<Object> cells(Object... values) {
    return Stream.of(values)
        .<Object>flatMap(
            value -> value instanceof Collection<?> items ? items.stream() : Stream.of(value))
        .toList();
  }
}

package io.vrpmon.internal.replay.containers;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a table whose cells have types, each written as text. */
interface CellRows extends Closeable {
  /** The next row, or null at the end. */
  @Nullable List<String> next() throws IOException;
}

package io.vrpmon.internal.streams.stage;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;

/** The version that heads everything this package writes to a store or between its stages. */
public final class StoreFormat {
  public static final int VERSION = 1;

  private StoreFormat() {}

  public static StateWriter writer() {
    return new StateWriter().writeInt(VERSION);
  }

  public static StateReader reader(byte[] bytes) {
    var reader = new StateReader(bytes);
    require(reader.readInt());
    return reader;
  }

  public static void require(int version) {
    if (version != VERSION) {
      throw new InvalidInputException(
          "the stored state has format "
              + version
              + " and this release reads format "
              + VERSION
              + ": run the release that wrote it, or a later one");
    }
  }
}

package io.vrpmon.internal.replay.containers;

/**
 * How much a file may unpack to. Market data packs up to about thirtyfold, and filler a
 * thousandfold.
 *
 * @param fileBytes the size on disk, which bounds containers within containers too
 */
record SizeLimit(long fileBytes) {
  private static final int MAX_RATIO = 200;
  private static final int FREE_MEGABYTES = 64;

  /** Refuses so many bytes from so few packed ones. */
  void check(long unpacked, long packed) throws RefusedFileException {
    if (unpacked > ((long) FREE_MEGABYTES << 20) + MAX_RATIO * Math.min(packed, fileBytes)) {
      throw new RefusedFileException(
          "unpacks to over %s MB and %s times its size, which market data does not; if it is sound, save it as plain CSV"
              .formatted(FREE_MEGABYTES, MAX_RATIO));
    }
  }

  void check(long unpacked) throws RefusedFileException {
    check(unpacked, fileBytes);
  }
}

package io.vrpmon.internal.streams.service;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.LongSupplier;

/**
 * The disk that holds the stores. When it fills, RocksDB and Kafka Streams fail in many different
 * words, few of which say so.
 */
record StateDisk(Path directory, LongSupplier freeBytes) {
  /** A disk with less free space than this cannot take one flush of RocksDB's write buffers. */
  private static final long MIN_FREE_BYTES = 16L << 20;

  static StateDisk at(Path directory) {
    return new StateDisk(directory, () -> directory.toFile().getUsableSpace());
  }

  /** Creates the directory, and throws if state cannot be kept in it. */
  void requireUsable() {
    try {
      if (!Files.isWritable(Files.createDirectories(directory))) {
        throw new IOException("no permission");
      }
    } catch (IOException e) {
      throw saysFull(e)
          ? new DiskFullException(full(), e)
          : new InvalidInputException(
              directory + ": cannot keep state here; choose another instance.state-directory", e);
    }
    if (freeBytes.getAsLong() < MIN_FREE_BYTES) {
      throw new DiskFullException(full(), null);
    }
  }

  /** Names a full disk as the cause of a failure, if it is. */
  Optional<String> explain(Throwable failure) {
    return saysFull(failure) || (Files.exists(directory) && freeBytes.getAsLong() < MIN_FREE_BYTES)
        ? Optional.of(full())
        : Optional.empty();
  }

  private String full() {
    return "the disk that holds "
        + directory
        + " is full ("
        + (freeBytes.getAsLong() >> 20)
        + " MB free); make room or change instance.state-directory, and the state is restored"
        + " from Kafka";
  }

  /** A failed write may have been undone since, so the free space alone does not tell. */
  private static boolean saysFull(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      if (message.contains("No space left on device") || message.contains("Disk quota exceeded")) {
        return true;
      }
    }
    return false;
  }
}

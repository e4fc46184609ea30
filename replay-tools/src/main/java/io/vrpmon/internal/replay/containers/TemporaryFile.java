package io.vrpmon.internal.replay.containers;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;

/** Room on disk for what would otherwise grow on the heap. */
public final class TemporaryFile {
  private TemporaryFile() {}

  /** An empty file with this ending, which is deleted when it is closed. */
  public static FileChannel open(String ending) {
    try {
      return FileChannel.open(
          Files.createTempFile("vrpmon-", ending), READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary file", e);
    }
  }
}

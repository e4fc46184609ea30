package io.vrpmon.internal.replay.inputs.series;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.containers.StoredFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file as named on the command line: {@code FILE} or {@code FILE#COLUMN}. */
public record FileColumn(Path path, @Nullable String column) {
  /** A file whose own name holds a {@code #} is taken whole. */
  public static FileColumn parse(String text) {
    try {
      int mark = text.lastIndexOf('#');
      if (mark <= 0 || mark == text.length() - 1 || Files.exists(Path.of(text))) {
        return new FileColumn(Path.of(text), null);
      }
      return new FileColumn(Path.of(text.substring(0, mark)), text.substring(mark + 1));
    } catch (InvalidPathException e) {
      throw new InvalidInputException(text + ": is not a valid file name: " + e.getReason(), e);
    }
  }

  /** Whether the path leads to this file, by whatever name. */
  public boolean is(Path other) {
    try {
      return Files.isRegularFile(other) && Files.isSameFile(StoredFile.outermost(path), other);
    } catch (IOException e) {
      return false;
    }
  }
}

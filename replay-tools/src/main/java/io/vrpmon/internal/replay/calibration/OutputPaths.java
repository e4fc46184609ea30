package io.vrpmon.internal.replay.calibration;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.files.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The files of one calibration, all named after {@code --out}. */
public record OutputPaths(Path out) {
  /** Finds out now, not after the fit, that the files cannot be written. */
  public OutputPaths {
    if (Files.exists(out) && !Files.isRegularFile(out)) {
      throw new InvalidInputException(
          "--out must name a file, as others go beside it; " + out + " is none");
    }
    try {
      if (!Files.isSymbolicLink(out)) {
        new AtomicFile(out).close();
      }
    } catch (IOException e) {
      throw new InvalidInputException("cannot write " + out + ": " + e.getMessage(), e);
    }
  }

  /** The path beside the output with another ending, such as fit.html beside fit.json. */
  public Path beside(String ending) {
    return out.resolveSibling(
        String.valueOf(out.getFileName()).replaceFirst("(?i)\\.json$", "") + ending);
  }
}

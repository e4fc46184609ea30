package io.vrpmon.internal.replay.containers;

import java.io.IOException;

/** A fault of a file, worded to follow its name. Parsers pass an I/O exception on unchanged. */
final class RefusedFileException extends IOException {
  private static final long serialVersionUID = 1;

  RefusedFileException(String reason) {
    super(reason);
  }

  RefusedFileException(String reason, Throwable cause) {
    super(reason, cause);
  }
}

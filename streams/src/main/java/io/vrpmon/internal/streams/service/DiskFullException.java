package io.vrpmon.internal.streams.service;

import org.jspecify.annotations.Nullable;

/** The disk that holds the stores has no room. The message says so in full, and what to do. */
public final class DiskFullException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  DiskFullException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

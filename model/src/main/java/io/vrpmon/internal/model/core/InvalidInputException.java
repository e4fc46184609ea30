package io.vrpmon.internal.model.core;

/**
 * Something a user gave cannot be used. The message names the cause and is shown without a stack
 * trace.
 */
public final class InvalidInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public InvalidInputException(String message) {
    super(message);
  }

  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** The same fault with its place, such as a file and line, in front. */
  public InvalidInputException at(String place) {
    return new InvalidInputException(place + ": " + getMessage(), this);
  }
}

package io.vrpmon.internal.replay.files;

/** Turns a user's symbol into a part of a file's name. */
public final class FileNames {
  private FileNames() {}

  /** Anything that could leave the folder, or that some file system refuses, becomes "_". */
  public static String of(String symbol) {
    return symbol.replaceAll("^\\.|[^\\p{L}\\p{N}._^=+ -]", "_");
  }
}

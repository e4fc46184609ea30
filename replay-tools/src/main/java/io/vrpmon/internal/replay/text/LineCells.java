package io.vrpmon.internal.replay.text;

import java.util.AbstractList;

/**
 * A line's trimmed cells, as places in a block of text that never changes. Numbers and times are
 * read where they stand, and a cell becomes a string only when it is asked for.
 */
public final class LineCells extends AbstractList<String> {
  private final char[] text;

  /** Where each cell starts and ends, in turn. */
  private final int[] bounds;

  LineCells(char[] text, int[] bounds) {
    this.text = text;
    this.bounds = bounds;
  }

  /** Callers must not change it. */
  public char[] text() {
    return text;
  }

  public int start(int column) {
    return bounds[2 * column];
  }

  public int end(int column) {
    return bounds[2 * column + 1];
  }

  @Override
  public String get(int column) {
    return new String(text, start(column), end(column) - start(column));
  }

  @Override
  public int size() {
    return bounds.length / 2;
  }
}

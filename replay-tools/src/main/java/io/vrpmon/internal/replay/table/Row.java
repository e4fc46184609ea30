package io.vrpmon.internal.replay.table;

import java.util.List;

/**
 * One record of a file, with its cells trimmed.
 *
 * @param line where it starts, counted from 1
 */
public record Row(long line, List<String> cells) {
  /** The cell, or an empty one past the row's end. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** The number of cells up to the last that holds anything. */
  int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  int filled() {
    return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** The number of cells that read as a number or a date. */
  int values() {
    return (int) cells.stream().filter(Row::isValue).count();
  }

  boolean hasDate() {
    return cells.stream().anyMatch(Timestamps::isWrittenDate);
  }

  static boolean isValue(String cell) {
    return Numbers.isNumber(cell) || Timestamps.isWrittenDate(cell);
  }
}

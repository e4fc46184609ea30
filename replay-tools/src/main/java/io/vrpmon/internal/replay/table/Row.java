package io.vrpmon.internal.replay.table;

import io.vrpmon.internal.replay.text.LineCells;
import java.util.List;
import java.util.Map;

/**
 * One record of a file, with its cells trimmed.
 *
 * @param line where it starts, counted from 1
 * @param cells with look-alike characters folded, so that numbers, dates and names can be read
 * @param unfolded by column, those cells as they were written that folding has changed
 */
public record Row(long line, List<String> cells, Map<Integer, String> unfolded) {
  public Row(long line, List<String> cells) {
    this(line, cells, Map.of());
  }

  /** The cell as it was written, for text that is the user's own. */
  public String text(int column) {
    return unfolded.getOrDefault(column, cell(column));
  }

  /** The cell, or an empty one past the row's end. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** Whether the cell starts with a digit, and so is neither missing nor a remark. */
  public boolean startsWithDigit(int column) {
    return !isEmpty(column)
        && Character.isDigit(
            cells instanceof LineCells line
                ? line.text()[line.start(column)]
                : cells.get(column).charAt(0));
  }

  private boolean isEmpty(int column) {
    return column >= cells.size()
        || (cells instanceof LineCells line
            ? line.start(column) == line.end(column)
            : cells.get(column).isEmpty());
  }

  /** The number of cells up to the last that holds anything. */
  int width() {
    int width = cells.size();
    while (width > 0 && isEmpty(width - 1)) {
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

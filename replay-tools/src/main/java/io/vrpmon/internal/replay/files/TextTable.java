package io.vrpmon.internal.replay.files;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table for a terminal. */
public final class TextTable {
  private TextTable() {}

  /**
   * Rows of equal length, in aligned columns.
   *
   * @param textColumns how many columns are set left; the rest hold figures, and are set right
   */
  public static List<String> lines(List<List<String>> rows, int textColumns) {
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
            .toArray();
    return rows.stream().map(row -> aligned(row, widths, textColumns)).toList();
  }

  private static String aligned(List<String> row, int[] widths, int textColumns) {
    return IntStream.range(0, row.size())
        .mapToObj(
            column -> {
              String padding = " ".repeat(widths[column] - row.get(column).length());
              return column < textColumns ? row.get(column) + padding : padding + row.get(column);
            })
        .collect(Collectors.joining("  "))
        .stripTrailing();
  }
}

package io.vrpmon.internal.replay.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a header of one or more rows says of each column.
 *
 * @param names what the column holds, such as Close
 * @param groups what it is of, such as a ticker, where another row of the header says so; else
 *     empty
 * @param lastLine where the header ends
 */
record Headings(List<String> names, List<String> groups, long lastLine) {
  private static final int MAX_ROWS_APART = 2;
  private static final Pattern FIELD =
      Pattern.compile("(adj|px)?(open|high|low|close|last|volume|bid|ask|price)");

  /** Whether the row names fields of a price, and so is no row of tickers. */
  static boolean namesFields(Row row) {
    return row.cells().stream().skip(1).anyMatch(cell -> FIELD.matcher(Table.key(cell)).matches());
  }

  /**
   * Reads the header together with the rows of words around it, all of which lie above the data.
   */
  static Headings of(Row header, List<Row> above, List<Row> below) {
    List<String> names = new ArrayList<>(header.cells());
    List<Row> near = new ArrayList<>(below.subList(0, Math.min(below.size(), MAX_ROWS_APART)));
    // A data frame writes the name of its index in a row of its own, and a level's name above it.
    Optional<Row> corner =
        near.stream().filter(row -> row.width() == 1 && Table.isTimeName(row.cell(0))).findFirst();
    corner.ifPresent(
        row -> {
          names.set(0, row.cell(0));
          near.remove(row);
        });
    for (int back = 1; back <= Math.min(above.size(), MAX_ROWS_APART); back++) {
      near.add(above.get(above.size() - back));
    }
    long lastLine = corner.map(Row::line).orElse(header.line());
    List<String> none = Collections.nCopies(names.size(), "");
    Headings plain = new Headings(names, none, lastLine);
    return near.stream()
        .filter(row -> row.width() > 1 && row.width() <= names.size())
        .map(row -> plain.groupedBy(row, corner.isPresent()))
        .filter(headings -> headings.repeats() < plain.repeats())
        .min(Comparator.comparingLong(Headings::repeats))
        .orElse(plain);
  }

  /** A merged cell is saved as its first cell and then empty ones, both across and down. */
  private Headings groupedBy(Row row, boolean firstIsIndex) {
    List<String> merged = new ArrayList<>();
    List<String> spread = new ArrayList<>();
    String group = "";
    for (int i = 0; i < names.size(); i++) {
      boolean alone = names.get(i).isEmpty() || (i == 0 && firstIsIndex);
      group = row.cell(i).isEmpty() || (i == 0 && firstIsIndex) ? group : row.cell(i);
      merged.add(names.get(i).isEmpty() && i > 0 ? row.cell(i) : names.get(i));
      spread.add(alone ? "" : group);
    }
    return new Headings(merged, spread, Math.max(lastLine, row.line()));
  }

  private long repeats() {
    List<List<String>> labels =
        IntStream.range(0, names.size())
            .filter(i -> !names.get(i).isEmpty())
            .mapToObj(i -> List.of(Table.key(names.get(i)), groups.get(i)))
            .toList();
    return labels.size() - labels.stream().distinct().count();
  }
}

package io.vrpmon.internal.replay.table;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.table.ReadingRules.DateOrder;
import io.vrpmon.internal.replay.table.ReadingRules.DecimalMark;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A delimited file: its columns, its rows in any number of passes, and its cells as values. */
public final class Table {
  /** The index of a column that is not there. */
  public static final int ABSENT = -1;

  static final List<String> TIME_NAMES =
      List.of(
          "timestamp",
          "datetime",
          "date",
          "tradedate",
          "observationdate",
          "dt",
          "time",
          "ts",
          "day");

  private static final int LONGEST_QUOTE = 40;
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

  private final TextFile file;
  private final ReadingRules rules;
  private final Layout layout;
  private final List<String> names;
  private final List<String> keys;
  private final @Nullable DecimalMark[] marks;
  private final Set<String> noted = new HashSet<>();
  private @Nullable DateOrder dateOrder;

  private Table(TextFile file, ReadingRules rules) {
    this.file = file;
    this.rules = rules;
    layout = Layout.of(file);
    Row header = layout.header();
    int width = layout.sample().stream().mapToInt(Row::width).max().orElse(0);
    names = header != null ? header.cells() : IntStream.range(0, width).mapToObj(i -> "").toList();
    keys = names.stream().map(Table::key).toList();
    marks = new DecimalMark[names.size()];
    if (layout.sample().isEmpty()) {
      throw error("found no rows of data");
    }
  }

  public static Table open(Path path, ReadingRules rules) {
    return new Table(TextFile.of(path), rules);
  }

  /** A name without case, spaces or punctuation, so that "Adj. Close" matches "adj_close". */
  public static String key(String name) {
    return PUNCTUATION.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  /** Whether the cell is empty, or one of the usual ways to write that there is no value. */
  public static boolean isMissing(String cell) {
    return Numbers.isMissing(cell);
  }

  static boolean isTimeName(String name) {
    return TIME_NAMES.contains(key(name));
  }

  /** The path as the user gave it. */
  public String name() {
    return file.name();
  }

  public boolean hasHeader() {
    return layout.header() != null;
  }

  /** The {@link #key} of each column's name; empty where a column has none. */
  public List<String> keys() {
    return keys;
  }

  /** The column's name as written, or its number from 1. */
  public String label(int column) {
    return names.get(column).isEmpty() ? "column " + (column + 1) : shorten(names.get(column));
  }

  /** The labels of the first few of these columns, for a message. */
  public String labels(Collection<Integer> columns) {
    return columns.stream().limit(24).map(this::label).collect(Collectors.joining(", "))
        + (columns.size() > 24 ? ", ..." : "");
  }

  /** The indices of all columns. */
  public List<Integer> columns() {
    return IntStream.range(0, keys.size()).boxed().toList();
  }

  /** The rows above the header. */
  public List<Row> titles() {
    return layout.titles();
  }

  /** The first rows, unchecked: enough to tell what a column holds. */
  public List<Row> sample() {
    return layout.sample();
  }

  /** The column with the first of these keys that the header has, or {@link #ABSENT}. */
  public int find(List<String> wanted) {
    for (String key : wanted) {
      int column = keys.indexOf(key);
      if (column != keys.lastIndexOf(key)) {
        throw error(
            "columns %s and %s are both named %s; rename one"
                .formatted(column + 1, keys.lastIndexOf(key) + 1, label(column)));
      }
      if (column >= 0) {
        return column;
      }
    }
    return ABSENT;
  }

  /** Whether the column's first cells are mostly numbers, where they hold anything. */
  public boolean isNumeric(int column) {
    var cells =
        sample().stream().map(row -> row.cell(column)).filter(c -> !Numbers.isMissing(c)).toList();
    return cells.isEmpty()
        ? !keys.get(column).isEmpty()
        : 2 * cells.stream().filter(Numbers::isNumber).count() >= cells.size();
  }

  /** Starts a pass over the rows of data. */
  public Cursor<Row> rows() {
    return new DataRows(this, layout, Records.open(file, layout.separator()));
  }

  /** The cell's number; NaN if the column is absent or the cell is empty or marked as missing. */
  public double number(Row row, int column) {
    String cell = column == ABSENT ? "" : row.cell(column);
    if (Numbers.isMissing(cell)) {
      return Double.NaN;
    }
    DecimalMark mark = marks[column] != null ? marks[column] : decimalMark(row, column);
    double value = Numbers.parse(cell, mark);
    if (Double.isFinite(value)) {
      return value;
    }
    boolean otherMark = Double.isNaN(value) && Numbers.isNumber(cell);
    throw error(
        row,
        column,
        otherMark ? "has another decimal mark than the rest of its column" : "is not a number");
  }

  /** The date or moment that the text, taken from this row, spells. */
  public Timestamp stamp(Row row, int column, String text) {
    Timestamp stamp = Timestamps.parse(text, () -> dateOrder(row, column));
    if (stamp != null) {
      return stamp;
    }
    if (text.isEmpty()) {
      throw error(row, label(column) + " is empty");
    }
    String cause =
        Timestamps.isWrittenDate(text)
            ? "has day and month in another order than the rest of the file"
            : "is not a date; write it like 2024-01-31 or 2024-01-31 09:30:00";
    throw error(row, "%s '%s' %s".formatted(label(column), shorten(text), cause));
  }

  /** Tells the user something about this file, once however often it is read. */
  public void note(String text) {
    if (noted.add(text)) {
      rules.notes().accept(name() + ": " + text);
    }
  }

  public InvalidInputException error(String cause) {
    return new InvalidInputException(name() + ": " + cause);
  }

  public InvalidInputException error(Row row, String cause) {
    return new InvalidInputException(name() + ", line " + row.line() + ": " + cause);
  }

  /** An error that quotes the cell; the cause continues the sentence. */
  public InvalidInputException error(Row row, int column, String cause) {
    return error(row, "%s '%s' %s".formatted(label(column), shorten(row.cell(column)), cause));
  }

  /** Makes a user's text safe to show in one line of a terminal. */
  public static String shorten(String text) {
    String start = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return start.replaceAll("\\p{Cc}", " ");
  }

  /** Settles the column's mark at its first cell that has one. */
  private DecimalMark decimalMark(Row row, int column) {
    String cell = row.cell(column);
    if ((cell.indexOf('.') < 0 && cell.indexOf(',') < 0) || !Numbers.isNumber(cell)) {
      return DecimalMark.POINT;
    }
    DecimalMark mark = Numbers.evidence(cell);
    if (mark == null) {
      mark = search(List.of(column), Numbers::evidence);
    }
    if (mark == null) {
      mark =
          rules.decimalMark() != null ? rules.decimalMark() : search(columns(), Numbers::evidence);
    }
    if (mark == null && (cell.indexOf(',') >= 0 || layout.separator() == ';')) {
      throw error(
          row,
          column,
          "may have decimals or thousands; say which with --decimal point or --decimal comma");
    }
    DecimalMark settled = mark == null ? DecimalMark.POINT : mark;
    marks[column] = settled;
    return settled;
  }

  private DateOrder dateOrder(Row row, int column) {
    if (dateOrder == null) {
      DateOrder shown = search(columns(), Timestamps::evidence);
      dateOrder = shown != null ? shown : rules.dateOrder();
    }
    if (dateOrder == null) {
      throw error(
          row,
          column,
          "may be day first or month first, and no row shows which;"
              + " say so with --date-order day-first or --date-order month-first");
    }
    return dateOrder;
  }

  /**
   * The first result that the test gives for a cell of these columns. It reads as far into the file
   * as that takes.
   */
  private <T> @Nullable T search(List<Integer> columns, Function<String, @Nullable T> evidence) {
    try (Cursor<Row> rows = rows()) {
      for (Row row = rows.next(); row != null; row = rows.next()) {
        for (int column : columns) {
          T found = evidence.apply(row.cell(column));
          if (found != null) {
            return found;
          }
        }
      }
      return null;
    }
  }
}

package io.vrpmon.internal.replay.table;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.containers.StoredFile;
import io.vrpmon.internal.replay.table.ReadingRules.DateOrder;
import io.vrpmon.internal.replay.table.ReadingRules.DecimalMark;
import io.vrpmon.internal.replay.text.LineCells;
import io.vrpmon.internal.replay.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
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
  private static final Pattern WORD_BREAK =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  private final TextFile file;
  private final ReadingRules rules;
  private final Layout layout;
  private final List<String> names;
  private final List<String> keys;
  private final @Nullable DecimalMark[] marks;
  private final List<Integer> columns;
  private final Set<String> noted;
  private @Nullable DateOrder dateOrder;

  private Table(
      TextFile file, ReadingRules rules, Layout layout, IntPredicate shown, Set<String> noted) {
    this.file = file;
    this.rules = rules;
    this.layout = layout;
    this.noted = noted;
    names = layout.headings().names();
    columns = IntStream.range(0, names.size()).filter(shown).boxed().toList();
    keys =
        IntStream.range(0, names.size())
            .mapToObj(i -> shown.test(i) ? key(names.get(i)) : "")
            .toList();
    marks = new DecimalMark[names.size()];
    if (layout.sample().isEmpty()) {
      throw error("found no rows of data");
    }
  }

  public static Table open(Path path, ReadingRules rules) {
    TextFile file = TextFile.of(path);
    return new Table(file, rules, Layout.of(file), column -> true, new HashSet<>());
  }

  /** The table with only these columns, which keep their numbers. */
  public Table only(IntPredicate shown) {
    return new Table(file, rules, layout, shown, noted);
  }

  /** The words of a name in lower case, such as bid and px for "BidPx". */
  public static List<String> words(String name) {
    return WORD_BREAK
        .splitAsStream(name)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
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

  /** The column's name as written; empty if it has none. */
  public String heading(int column) {
    return names.get(column);
  }

  /** What the column is of, where a second row of the header tells like names apart; else empty. */
  public String group(int column) {
    return layout.headings().groups().get(column);
  }

  /** The column's name for a message: as written and with its group, or its number from 1. */
  public String label(int column) {
    return names.get(column).isEmpty()
        ? "column " + (column + 1)
        : shorten((names.get(column) + " " + group(column)).strip());
  }

  /** How the file is packed and its cells are separated, in words. */
  public String format() {
    List<String> parts = new ArrayList<>(file.stored().layers());
    if (file.stored().format() == StoredFile.Format.TEXT) {
      char separator = layout.separator();
      parts.add(
          "text separated by "
              + (separator == '\t'
                  ? "tabs"
                  : separator == Records.SPACES ? "spaces" : "'" + separator + "'"));
    }
    Row header = layout.header();
    parts.add(header == null ? "no header" : "header on line " + header.line());
    return String.join("; ", parts).replaceAll("\\p{Cc}", " ");
  }

  /** The labels of the first few of these columns, for a message. */
  public String labels(Collection<Integer> columns) {
    return columns.stream().limit(24).map(this::label).collect(Collectors.joining(", "))
        + (columns.size() > 24 ? ", ..." : "");
  }

  /** The indices of all columns. */
  public List<Integer> columns() {
    return columns;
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
            "columns %s and %s are both named %s; pick one by its number, like --column ROLE=%s"
                .formatted(
                    column + 1, keys.lastIndexOf(key) + 1, shorten(heading(column)), column + 1));
      }
      if (column >= 0) {
        return column;
      }
    }
    return ABSENT;
  }

  /** The column that the user has named for a role, or else as {@link #find}. It is reported. */
  public int find(String role, List<String> wanted) {
    return report(role, stated(role).orElseGet(() -> find(wanted)));
  }

  /** The column that the user has named for a role; {@link #ABSENT} if they said there is none. */
  public OptionalInt stated(String role) {
    return rules.columns().in(this, role);
  }

  /** The column that a user means by a name, a name and its group, or a number from 1. */
  public int named(String text) {
    String key = key(text);
    for (int column : columns) {
      String group = key(group(column));
      if (!group.isEmpty()
          && !keys.get(column).isEmpty()
          && (key.equals(keys.get(column) + group) || key.equals(group + keys.get(column)))) {
        return column;
      }
    }
    if (keys.indexOf(key) != keys.lastIndexOf(key) && !group(keys.lastIndexOf(key)).isEmpty()) {
      return ABSENT; // The name will single out a column once its group is known.
    }
    int found = key.isEmpty() ? names.indexOf(text) : find(List.of(key));
    int numbered = text.matches("\\d{1,4}") ? Integer.parseInt(text) - 1 : ABSENT;
    return found == ABSENT && numbered < names.size() ? numbered : found;
  }

  /** Tells of the column that is read for a role, if there is one, and returns it. */
  public int report(String role, int column) {
    if (column != ABSENT) {
      boolean plain =
          !keys.get(column).isEmpty()
              && names.stream().filter(name -> key(name).equals(keys.get(column))).count() == 1;
      report(
          role,
          label(column),
          "--column",
          role + "=" + (plain ? heading(column) : String.valueOf(column + 1)));
    }
    return column;
  }

  /** Tells of something that was settled, with the arguments that would say the same. */
  public void report(String subject, String reading, String... option) {
    rules.findings().accept(new ReadingRules.Finding(subject, reading, List.of(option)));
  }

  /** Whether one of the column's first cells passes the test. */
  public boolean shows(int column, Predicate<String> test) {
    return sample().stream().anyMatch(row -> test.test(row.cell(column)));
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
    if (column == ABSENT) {
      return Double.NaN;
    }
    if (row.cells() instanceof LineCells line && column < line.size()) {
      double plain =
          Numbers.plain(
              line.text(),
              line.start(column),
              line.end(column),
              marks[column] == DecimalMark.POINT);
      if (Double.isFinite(plain)) {
        return plain;
      }
    }
    return spelt(row, column);
  }

  private double spelt(Row row, int column) {
    String cell = row.cell(column);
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
    if (settled == DecimalMark.COMMA || cell.indexOf(',') >= 0) {
      String label = settled.name().toLowerCase(Locale.ROOT);
      report("decimal mark", label, "--decimal", label);
    }
    return settled;
  }

  private DateOrder dateOrder(Row row, int column) {
    if (dateOrder == null) {
      DateOrder shown = search(columns(), Timestamps::evidence);
      dateOrder = shown != null ? shown : rules.dateOrder();
      if (dateOrder != null) {
        String label = dateOrder == DateOrder.DAY_FIRST ? "day-first" : "month-first";
        report("dates", label, "--date-order", label);
      }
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

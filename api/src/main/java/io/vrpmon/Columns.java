package io.vrpmon;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.files.CsvOutput;
import io.vrpmon.internal.replay.files.TableFormat;
import io.vrpmon.internal.replay.files.TableOutput;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable table of named columns of equal length. Most hold doubles, in which true is 1, false
 * is 0 and a missing value is NaN. The rest, such as dates, hold labels.
 */
public final class Columns {
  private final List<Map<String, Object>> rows;

  /** Whether each column is of numbers, in order. */
  private final Map<String, Boolean> numeric = new LinkedHashMap<>();

  Columns(List<Map<String, Object>> rows) {
    this.rows = List.copyOf(rows);
    rows.forEach(
        row ->
            row.forEach(
                (name, cell) ->
                    numeric.putIfAbsent(name, cell instanceof Number || cell instanceof Boolean)));
  }

  /** The number of rows. A table with no rows has no columns. */
  public int size() {
    return rows.size();
  }

  /** The names of the columns of doubles, in order. */
  public List<String> names() {
    return numeric.entrySet().stream().filter(Map.Entry::getValue).map(Map.Entry::getKey).toList();
  }

  /** The names of the columns of labels, in order. */
  public List<String> labelNames() {
    return numeric.entrySet().stream()
        .filter(column -> !column.getValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * A column of doubles.
   *
   * @param name one of {@link #names}, or anything if there are no rows
   */
  public double[] get(String name) {
    require(name, names());
    return rows.stream().mapToDouble(row -> number(row.get(name))).toArray();
  }

  /**
   * A column of labels. Dates and instants are in ISO 8601, and a missing label is empty.
   *
   * @param name one of {@link #labelNames}, or anything if there are no rows
   */
  public List<String> labels(String name) {
    require(name, labelNames());
    return rows.stream().map(row -> row.getOrDefault(name, "").toString()).toList();
  }

  /**
   * The rows that have a given label, as in {@code where("target", "return")}.
   *
   * @param name one of {@link #labelNames}
   * @param label the label that a row must have in that column
   */
  public Columns where(String name, String label) {
    List<String> labels = labels(name);
    return new Columns(
        IntStream.range(0, size())
            .filter(i -> labels.get(i).equals(label))
            .mapToObj(rows::get)
            .toList());
  }

  /**
   * Writes a CSV file, whole or not at all. Its numbers read back to the same bits.
   *
   * @throws IOException if it cannot be written
   */
  public void writeCsv(Path file) throws IOException {
    write(CsvOutput.toFile(file, String.join(",", numeric.keySet())));
  }

  /**
   * Writes a Parquet file, whole or not at all. A missing value is null.
   *
   * @throws IOException if it cannot be written
   */
  public void writeParquet(Path file) throws IOException {
    write(TableFormat.PARQUET.open(file, String.join(",", numeric.keySet())));
  }

  /**
   * Writes CSV text, and flushes the writer without closing it.
   *
   * @throws IOException if it cannot be written
   */
  public void writeCsv(Writer out) throws IOException {
    write(CsvOutput.toWriter(out, String.join(",", numeric.keySet())));
  }

  /** The number of rows and the columns' names. */
  @Override
  public String toString() {
    return size() + " rows of " + String.join(", ", numeric.keySet());
  }

  private void write(TableOutput table) throws IOException {
    try (table) {
      rows.forEach(
          row ->
              table.row(
                  numeric.keySet().stream().map(name -> row.getOrDefault(name, "")).toList()));
      table.commit();
    }
  }

  private void require(String name, List<String> known) {
    if (!rows.isEmpty() && !known.contains(name)) {
      throw new InvalidInputException(
          "there is no column '%s' among %s".formatted(name, String.join(", ", known)));
    }
  }

  private static double number(@Nullable Object cell) {
    if (cell instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    return cell instanceof Number value ? value.doubleValue() : Double.NaN;
  }
}

package io.vrpmon.internal.replay.table;

import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.replay.containers.StoredFile;
import io.vrpmon.internal.replay.text.TextFile;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where the table lies in a file, judged from the file's beginning.
 *
 * @param titles the rows above the header
 * @param header null if the file has none
 * @param headings the columns' names, which are empty if there is no header
 * @param sample the first rows below the header
 */
record Layout(
    char separator, List<Row> titles, @Nullable Row header, Headings headings, List<Row> sample) {
  private static final int SAMPLE_ROWS = 200;
  private static final char[] SEPARATORS = {',', ';', '\t', '|', Records.SPACES};
  private static final Pattern NAME_THEN_VALUE = Pattern.compile("([\\p{L} _]{1,40})(\\d.{5,30})");

  static Layout of(TextFile file) {
    String head = head(file);
    if (head.isBlank()) {
      throw new InvalidInputException(file.name() + ": the file is empty");
    }
    if (head.stripLeading().matches("(?s)(<[!?a-zA-Z]{2,}[ >](?![,;\t<])|\\{|\\[\\s*[{\\[]).*")) {
      throw new InvalidInputException(file.name() + ": is HTML, XML or JSON, and CSV is needed");
    }
    StoredFile.Format format = file.stored().format();
    char separator = format == StoredFile.Format.TEXT ? separator(file, head) : ',';
    List<Row> rows = new ArrayList<>();
    sample(file, head, separator).forEach(row -> rows.addAll(unglue(row)));
    Row header =
        format == StoredFile.Format.PARQUET && !rows.isEmpty() && rows.get(0).line() == 1
            ? rows.get(0)
            : header(rows);
    int at = header == null ? firstData(rows) : rows.indexOf(header);
    List<Row> below = rows.subList(header == null ? at : at + 1, rows.size());
    List<Row> titles = rows.subList(0, at);
    if (header == null) {
      List<String> none =
          Collections.nCopies(below.stream().mapToInt(Row::width).max().orElse(0), "");
      return new Layout(
          separator,
          titles,
          null,
          new Headings(none, none, at == 0 ? 0 : rows.get(at - 1).line()),
          below);
    }
    Headings headings =
        Headings.of(header, titles, below.stream().takeWhile(row -> row.values() == 0).toList());
    List<Row> sample =
        below.stream()
            .filter(row -> row.line() == header.line() || row.line() > headings.lastLine())
            .toList();
    return new Layout(separator, titles, header, headings, sample);
  }

  /** The last line that is not read as data. */
  long lastHeadLine() {
    return headings.lastLine();
  }

  /** The record that shares the header's line, if there is one. */
  @Nullable Row gluedRow() {
    return !sample.isEmpty() && sample.get(0).line() == lastHeadLine() ? sample.get(0) : null;
  }

  private static String head(TextFile file) {
    try (Reader text = file.open()) {
      char[] buffer = new char[2 * Records.MAX_LINE];
      int length = 0;
      for (int n = 0; n >= 0 && length < buffer.length; ) {
        n = text.read(buffer, length, buffer.length - length);
        length += Math.max(n, 0);
      }
      String head = new String(buffer, 0, length);
      int lastBreak = Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r'));
      return length == buffer.length && lastBreak > Records.MAX_LINE
          ? head.substring(0, lastBreak)
          : head;
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** The separator under which most of the text reads as numbers and dates. */
  private static char separator(TextFile file, String head) {
    char best = SEPARATORS[0];
    long bestScore = 0;
    for (char candidate : SEPARATORS) {
      long score = 0;
      try {
        for (Row row :
            head.indexOf(candidate) < 0 ? List.<Row>of() : sample(file, head, candidate)) {
          if (row.cells().size() > 1) {
            score += 1 + row.cells().stream().filter(Row::isValue).mapToInt(String::length).sum();
          }
        }
      } catch (InvalidInputException pastLimits) {
        score = 0; // Reported when the winning separator meets it too.
      }
      // Spaces also cut dates and titles into pieces, so they are taken as the separator only if
      // they score twice as well.
      if (score > (candidate == Records.SPACES ? 2 * bestScore : bestScore)) {
        best = candidate;
        bestScore = score;
      }
    }
    return best;
  }

  private static List<Row> sample(TextFile file, String head, char separator) {
    List<Row> rows = new ArrayList<>();
    try (var records = new Records(file, new StringReader(head), separator)) {
      for (Row row = records.next(); row != null; row = records.next()) {
        rows.add(row);
        if (rows.size() == SAMPLE_ROWS) {
          break;
        }
      }
    }
    return rows;
  }

  /**
   * Finds the header. Among the rows of words above the data, it is the fullest one that is as wide
   * as the data.
   */
  private static @Nullable Row header(List<Row> rows) {
    int data = firstData(rows);
    int widest = rows.subList(0, data).stream().mapToInt(Row::width).max().orElse(0);
    Row model = data < rows.size() ? rows.get(data) : null;
    return rows.subList(0, data).stream()
        .filter(row -> !row.hasDate() && 2 * row.values() < row.filled())
        .filter(row -> model == null || row.filled() > 1 || fits(row, model))
        .max(
            Comparator.comparing((Row row) -> model == null || fits(row, model))
                .thenComparing(
                    row -> row.filled() > 1 && Headings.namesFields(row) && row.width() >= widest)
                .thenComparing(Row::filled)
                .thenComparing(row -> row.cells().stream().anyMatch(Table::isTimeName))
                .thenComparing(Row::line, Comparator.reverseOrder()))
        .orElse(null);
  }

  private static boolean fits(Row header, Row data) {
    return header.cells().size() == data.cells().size() || header.width() == data.width();
  }

  /** The first row with about as many values as the fullest has; titles may hold a few too. */
  private static int firstData(List<Row> rows) {
    int fullest = rows.stream().mapToInt(Row::values).max().orElse(0);
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      if ((row.values() >= Math.max(2, fullest / 2) && 2 * row.values() >= row.filled())
          || (row.values() == fullest && fullest > 1)) {
        return i;
      }
    }
    return rows.size();
  }

  /** Splits a header whose line break is missing, as in Cboe's VIX1Y file. */
  private static List<Row> unglue(Row row) {
    int joint = row.cells().size() / 2;
    Matcher cell = NAME_THEN_VALUE.matcher(row.cell(joint));
    List<String> names = new ArrayList<>(row.cells().subList(0, joint));
    if (joint == 0
        || !cell.matches()
        || !Timestamps.isWrittenDate(cell.group(2))
        || Timestamps.isWrittenDate(cell.group())
        || names.stream().anyMatch(Row::isValue)) {
      return List.of(row);
    }
    names.add(cell.group(1).trim());
    List<String> values = new ArrayList<>(row.cells().subList(joint, row.cells().size()));
    values.set(0, cell.group(2));
    return List.of(new Row(row.line(), names), new Row(row.line(), values));
  }
}

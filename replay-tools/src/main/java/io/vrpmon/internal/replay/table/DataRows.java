package io.vrpmon.internal.replay.table;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of a table that hold data: no titles, units, comments, repeated headers or footers. */
final class DataRows implements Cursor<Row> {
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(grand )?(totals?|sum|average|mean|count|source|notes?)\\b.*");

  private final Table table;
  private final Layout layout;
  private final Records records;
  private final List<String> header;
  private final int width;
  private @Nullable Row glued;
  private @Nullable Row footer;
  private boolean started;

  /** The last first cell that was no word of a summary. A column of symbols repeats it. */
  private String ordinary = "";

  DataRows(Table table, Layout layout, Records records) {
    this.table = table;
    this.layout = layout;
    this.records = records;
    Row names = layout.header();
    header = names == null ? List.of() : names.cells();
    width = names == null ? layout.sample().get(0).width() : names.width();
    glued = layout.gluedRow();
  }

  @Override
  public @Nullable Row next() {
    for (Row row = read(); row != null; row = read()) {
      if (isData(row)) {
        started = true;
        return checked(row);
      }
    }
    if (!started) {
      throw table.error("found no rows of data");
    }
    if (footer != null) {
      table.note("ignoring the footer from line " + footer.line());
    }
    return null;
  }

  @Override
  public void close() {
    records.close();
  }

  private @Nullable Row read() {
    Row row = glued;
    glued = null;
    if (row == null) {
      do {
        row = records.next();
      } while (row != null && row.line() <= layout.lastHeadLine());
    }
    return row;
  }

  private boolean isData(Row row) {
    if (row.startsWithDigit(0) && footer == null) {
      return true;
    }
    String first = row.cell(0);
    if (first.startsWith("```")
        || (first.startsWith("#") && !row.hasDate())
        || row.cells().equals(header)) {
      return false;
    }
    if (!started && row.values() == 0) {
      table.note("ignoring line " + row.line() + ", which holds no date or number");
      return false;
    }
    boolean remark = row.width() == 1 && !Row.isValue(first);
    if (started && (remark || (isSummary(first) && !row.hasDate()))) {
      footer = footer == null ? row : footer;
      return false;
    }
    if (footer != null) {
      throw table.error(
          footer,
          "'" + Table.shorten(footer.cell(0)) + "' is not a row of data, yet data follows it");
    }
    return true;
  }

  private boolean isSummary(String first) {
    boolean summary = !first.equals(ordinary) && SUMMARY.matcher(first).matches();
    ordinary = summary ? ordinary : first;
    return summary;
  }

  private Row checked(Row row) {
    boolean tooLong = row.width() > table.keys().size();
    if (tooLong || row.cells().size() < width) {
      String hint =
          tooLong && layout.separator() == ',' ? "; a number with a comma in it needs quotes" : "";
      throw table.error(
          row,
          "the row has %s cells and the table has %s columns%s"
              .formatted(tooLong ? row.width() : row.cells().size(), width, hint));
    }
    return row;
  }
}

package io.vrpmon.internal.replay.containers;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet, empty ones included, so that a line's number is its row's. */
final class SheetRows implements CellRows {
  private static final int MAX_ROWS = 1 << 20;
  private static final int MAX_NUMBER_LENGTH = 64;
  private static final long MILLIS_A_DAY = 86_400_000;

  /** The day number of the year 10000, where a spreadsheet's dates end. */
  private static final double MAX_DAY_NUMBER = 2_958_466;

  /** What a number's format makes of it. */
  enum Shown {
    NUMBER,
    PER_CENT,
    DATE;

    /** The formats that every spreadsheet has are known by their numbers, and have no code. */
    static Shown of(String id, @Nullable String code) {
      if (code == null) {
        return id.matches("1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]")
            ? DATE
            : id.matches("9|10") ? PER_CENT : NUMBER;
      }
      String bare = code.replaceAll("\"[^\"]*\"|\\[[^\\]]*\\]|[\\\\_*].", "");
      return bare.matches("(?is).*[ymdhs].*") && !bare.matches("(?i)standard")
          ? DATE
          : bare.contains("%") ? PER_CENT : NUMBER;
    }
  }

  private final XmlPart part;
  private final SharedStrings strings;
  private final List<Shown> styles;
  private final LocalDateTime epoch;
  private @Nullable List<String> waiting;
  private int waitingRow;
  private int given;
  private int width;

  SheetRows(XmlPart part, SharedStrings strings, List<Shown> styles, boolean from1904) {
    this.part = part;
    this.strings = strings;
    this.styles = styles;
    epoch = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
  }

  @Override
  public @Nullable List<String> next() throws IOException {
    try {
      if (waiting == null) {
        waiting = read();
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException | ArithmeticException e) {
      throw XmlPart.damaged(e);
    }
    if (waiting != null && ++given < waitingRow) {
      return List.of();
    }
    List<String> row = waiting;
    waiting = null;
    return row;
  }

  @Override
  public void close() throws IOException {
    part.close();
  }

  private @Nullable List<String> read() throws IOException {
    String element = part.nextWithin(0);
    while (element != null && !element.equals("row")) {
      element = part.nextWithin(0);
    }
    if (element == null) {
      return null;
    }
    String number = part.attribute("r");
    waitingRow =
        Objects.checkIndex(number.isEmpty() ? given + 1 : Integer.parseInt(number), MAX_ROWS + 1);
    List<String> cells = new ArrayList<>();
    int depth = part.depth();
    int column = -1;
    long length = 0;
    for (element = part.nextWithin(depth); element != null; element = part.nextWithin(depth)) {
      if (element.equals("c")) {
        column = columnOf(part.attribute("r"), column + 1);
        String cell = cell();
        length += cell.length();
        StoredFile.checkRowLength(length);
        if (!cell.isEmpty()) {
          pad(cells, column + 1).set(column, cell);
        }
      }
    }
    // A sheet leaves out the empty cells at the end of a row.
    width = Math.max(width, cells.size());
    return cells.isEmpty() ? cells : pad(cells, width);
  }

  private static List<String> pad(List<String> cells, int size) throws RefusedFileException {
    if (size > StoredFile.MAX_ROW_CELLS) {
      throw StoredFile.rowTooLarge();
    }
    while (cells.size() < size) {
      cells.add("");
    }
    return cells;
  }

  /** The column of an address such as AB12, from 0. */
  private static int columnOf(String address, int otherwise) {
    int column = 0;
    for (int i = 0;
        i < Math.min(address.length(), 4) && Character.isUpperCase(address.charAt(i));
        i++) {
      column = 26 * column + address.charAt(i) - 'A' + 1;
    }
    return column == 0 ? otherwise : column - 1;
  }

  private String cell() throws IOException {
    String type = part.attribute("t");
    String style = part.attribute("s");
    String value = "";
    String formula = "";
    int depth = part.depth();
    for (String child = part.nextWithin(depth); child != null; child = part.nextWithin(depth)) {
      if (child.equals("f")) {
        formula = "=" + part.text();
      } else if (child.equals("v") || child.equals("is")) {
        value = part.text().strip();
      }
    }
    if (value.isEmpty()) {
      // A formula that was never calculated must not pass for an empty cell.
      return type.equals("str") ? "" : formula;
    }
    return switch (type) {
      case "s" -> strings.get(Integer.parseInt(value));
      case "b" -> value.equals("1") ? "TRUE" : "FALSE";
      case "", "n" -> number(value, style.isEmpty() ? 0 : Integer.parseInt(style));
      default -> value;
    };
  }

  private String number(String value, int style) {
    if (value.length() > MAX_NUMBER_LENGTH) {
      return value;
    }
    BigDecimal number = new BigDecimal(value);
    Shown shown = style < styles.size() ? styles.get(style) : Shown.NUMBER;
    double days = number.doubleValue();
    if (shown == Shown.DATE && days >= 0 && days < MAX_DAY_NUMBER) {
      LocalDateTime time = epoch.plus(Math.round(days * MILLIS_A_DAY), ChronoUnit.MILLIS);
      return days < 1
          ? CellText.clock(time.toLocalTime())
          : days == Math.rint(days) ? time.toLocalDate().toString() : CellText.moment(time);
    }
    return shown == Shown.PER_CENT
        ? CellText.number(number.scaleByPowerOfTen(2)) + "%"
        : CellText.number(number);
  }
}

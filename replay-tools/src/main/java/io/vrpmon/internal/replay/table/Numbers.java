package io.vrpmon.internal.replay.table;

import com.fasterxml.jackson.core.io.NumberInput;
import io.vrpmon.internal.replay.table.ReadingRules.DecimalMark;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Reads numbers in the many ways that files write them. */
final class Numbers {
  private static final int MAX_LENGTH = 64;
  private static final Set<String> MISSING =
      Set.of(
          "", ".", "-", "--", "na", "n/a", "n.a.", "nan", "nd", "null", "none", "#n/a", "#n/a n/a");

  /** Digits are grouped in threes, or as in India, where 131250 is 1,31,250. */
  private static final Pattern WITH_POINT =
      spelling("\\.", "[1-9]\\d{0,2}([, '\u2019]\\d{3})+|[1-9]\\d?(,\\d\\d)+,\\d{3}");

  private static final Pattern WITH_COMMA = spelling(",", "[1-9]\\d{0,2}([. '\u2019]\\d{3})+");

  /**
   * A whole number of this many digits is exact as a double, and so is each of these powers of ten.
   */
  private static final int MAX_EXACT_DIGITS = 15;

  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> 10 * power).limit(MAX_EXACT_DIGITS + 1).toArray();

  private Numbers() {}

  private static Pattern spelling(String mark, String grouped) {
    return Pattern.compile(
        "[+-]?[$\u20ac\u00a3]?((%s|\\d+)(%s\\d*)?|%s\\d+)([eE][+-]?\\d+)? ?%%?"
            .formatted(grouped, mark, mark));
  }

  /** Whether the cell is one of the usual ways to write that there is no value. */
  static boolean isMissing(String cell) {
    return cell.length() < 9 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  static boolean isNumber(String cell) {
    return reads(cell, DecimalMark.POINT) || reads(cell, DecimalMark.COMMA);
  }

  /** The only decimal mark under which the cell is a number; null for 12, 1,234 or a word. */
  static @Nullable DecimalMark evidence(String cell) {
    boolean point = reads(cell, DecimalMark.POINT);
    if (point == reads(cell, DecimalMark.COMMA)) {
      return null;
    }
    return point ? DecimalMark.POINT : DecimalMark.COMMA;
  }

  /**
   * The cell's value, divided by 100 if it ends in a per cent sign; NaN if the cell is not a
   * number.
   */
  static double parse(String cell, DecimalMark mark) {
    double plain = plain(cell.toCharArray(), 0, cell.length(), mark == DecimalMark.POINT);
    if (!Double.isNaN(plain)) {
      return plain;
    }
    if (!reads(cell, mark)) {
      return Double.NaN;
    }
    String digits =
        mark == DecimalMark.POINT
            ? cell.replaceAll("[^-+.\\deE]", "")
            : cell.replaceAll("[^-+,\\deE]", "").replace(',', '.');
    return Double.parseDouble(digits) / (cell.endsWith("%") ? 100 : 1);
  }

  private static boolean reads(String cell, DecimalMark mark) {
    return cell.length() <= MAX_LENGTH
        && !cell.isEmpty()
        && !Character.isLetter(cell.charAt(0))
        && (mark == DecimalMark.POINT ? WITH_POINT : WITH_COMMA).matcher(cell).matches();
  }

  /**
   * Reads digits with at most one point, and gives NaN for anything else. Nearly every cell of a
   * tick file is so, and skips the regular expression.
   */
  static double plain(char[] text, int from, int to, boolean mayHavePoint) {
    int point = -1;
    long whole = 0;
    for (int i = from; i < to; i++) {
      char c = text[i];
      if (c >= '0' && c <= '9') {
        whole = 10 * whole + (c - '0');
      } else if (c == '.' && point < 0 && mayHavePoint) {
        point = i;
      } else {
        return Double.NaN;
      }
    }
    int digits = to - from - (point < 0 ? 0 : 1);
    if (digits > MAX_EXACT_DIGITS) {
      return NumberInput.parseDouble(new String(text, from, to - from), true);
    }
    // One division of exact numbers rounds as a full parser does (Clinger, 1990).
    return digits == 0 ? Double.NaN : (double) whole / POWERS[point < 0 ? 0 : to - point - 1];
  }
}

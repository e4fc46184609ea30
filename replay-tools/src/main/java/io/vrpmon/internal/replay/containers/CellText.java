package io.vrpmon.internal.replay.containers;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;

/** Writes typed values in the one way that leaves a reader of text no doubt. */
final class CellText {
  private static final int MAX_PLAIN_SCALE = 25;

  private CellText() {}

  static String number(BigDecimal value) {
    BigDecimal exact = value.stripTrailingZeros();
    if (Math.abs((long) exact.scale()) > MAX_PLAIN_SCALE) {
      return exact.toString();
    }
    // A fourth decimal shows that the point does not mark thousands.
    return exact.toPlainString() + (exact.scale() == 3 ? "0" : "");
  }

  /** Takes what Java prints for a float or a double, which reads back to the same value. */
  static String floating(String printed) {
    return Character.isDigit(printed.charAt(printed.length() - 1))
        ? number(new BigDecimal(printed))
        : printed;
  }

  static String moment(LocalDateTime time) {
    return time.toLocalDate() + " " + clock(time.toLocalTime());
  }

  static String clock(LocalTime time) {
    return time.getSecond() == 0 && time.getNano() == 0 ? time + ":00" : time.toString();
  }
}

package io.vrpmon.internal.model.monitor.alerts;

import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Supplier;

/**
 * A figure as a rule saw it. Its texts are made only for an alert, which few readings become.
 *
 * @param words say it to a trader
 * @param working the steps from the figure's name to its value, each ending in " = "; may be empty
 */
public record FigureReading(
    String figure, double value, Supplier<String> words, Supplier<String> working) {
  private static final MathContext SPOKEN = new MathContext(3);
  private static final MathContext WORKED = new MathContext(6);

  /** With three digits, or as a whole amount with commas. */
  static String spoken(double value) {
    return Math.abs(value) >= 1000 ? TraderWords.fixed(value, 0) : rounded(value, SPOKEN);
  }

  /** With enough digits to check the arithmetic by. */
  static String worked(double value) {
    return Math.abs(value) >= 1e6 ? Long.toString(Math.round(value)) : rounded(value, WORKED);
  }

  /** A level as its author wrote it. */
  static String exact(double level) {
    return BigDecimal.valueOf(level).stripTrailingZeros().toPlainString();
  }

  private static String rounded(double value, MathContext digits) {
    return new BigDecimal(value, digits).stripTrailingZeros().toPlainString();
  }
}

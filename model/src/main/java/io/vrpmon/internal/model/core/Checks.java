package io.vrpmon.internal.model.core;

/** Checks that return their argument and name it when they fail. NaN fails them all. */
public final class Checks {
  private static final int MAX_SYMBOL_LENGTH = 64;

  private Checks() {}

  public static double finite(double value, String name) {
    return require(Double.isFinite(value), value, name, "a finite number");
  }

  public static double positive(double value, String name) {
    return require(value > 0 && Double.isFinite(value), value, name, "positive");
  }

  public static double nonNegative(double value, String name) {
    return require(value >= 0 && Double.isFinite(value), value, name, "zero or more");
  }

  public static double between(double value, double lower, double upper, String name) {
    if (!(value >= lower && value <= upper)) {
      throw new InvalidInputException(
          name + " must be from " + lower + " to " + upper + ", not " + value);
    }
    return value;
  }

  public static int between(int value, int lower, int upper, String name) {
    if (value < lower || value > upper) {
      throw new InvalidInputException(
          name + " must be from " + lower + " to " + upper + ", not " + value);
    }
    return value;
  }

  private static double require(boolean holds, double value, String name, String range) {
    if (!holds) {
      throw new InvalidInputException(name + " must be " + range + ", not " + value);
    }
    return value;
  }

  /** Returns a symbol's name, unless it is unfit for a key or a line of text. */
  public static String symbol(String symbol) {
    boolean fit =
        !symbol.isEmpty() && symbol.length() <= MAX_SYMBOL_LENGTH && symbol.strip().equals(symbol);
    for (int i = 0; fit && i < symbol.length(); i++) {
      fit = !Character.isISOControl(symbol.charAt(i));
    }
    if (!fit) {
      throw new InvalidInputException(
          "a symbol must have 1 to "
              + MAX_SYMBOL_LENGTH
              + " characters, no control characters, and no spaces around it");
    }
    return symbol;
  }
}

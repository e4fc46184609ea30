package io.vrpmon.internal.replay.report;

/** A finding in words, and how it falls. */
public record Conclusion(Tone tone, String text) {
  /** A lead or a fault with a smaller p-value than this is not put down to chance. */
  public static final double SIGNIFICANCE = 0.05;

  /** In the order in which a report gives them. */
  public enum Tone {
    BAD("Fails"),
    UNCLEAR("Unclear"),
    GOOD("Holds");

    private final String word;

    Tone(String word) {
      this.word = word;
    }

    /** A gap counts either way only if it is unlikely to be chance. */
    public static Tone of(boolean isLead, double pValue) {
      return !(pValue < SIGNIFICANCE) ? UNCLEAR : isLead ? GOOD : BAD;
    }

    /** It says what the colour does, for paper and for readers who cannot tell colours apart. */
    public String word() {
      return word;
    }
  }

  /** A p-value as part of a sentence. */
  public static String p(double value) {
    return value < 0.001 ? "p < 0.001" : "p = " + Cells.fixed(value, 3);
  }

  /** A sentence, without its full stop, on whether a gap may be chance. */
  public static String chance(double pValue) {
    if (Double.isNaN(pValue)) {
      return "There are too few dates to rule out chance";
    }
    return "That %s chance (%s)"
        .formatted(pValue < SIGNIFICANCE ? "is unlikely to be" : "may be", p(pValue));
  }
}

package io.vrpmon.internal.replay.inputs.chains;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What an option's symbol says of it. */
record ContractSymbol(String root, LocalDate expiry, boolean call, double strike) {
  /** The Options Clearing Corporation's form of a symbol, such as SPXW190426C00800000. */
  private static final Pattern OCC =
      Pattern.compile("(?:O:)?([A-Z]{1,6}) *(\\d\\d)(\\d\\d)(\\d\\d)([CP])(\\d{8})");

  /**
   * Cboe's form until 2018, in which one letter gives month and type, such as 11 Jan 1075.00
   * (SPXW1128A1075-E).
   */
  private static final Pattern CBOE =
      Pattern.compile(
          "[^(]{0,40}\\(([A-Z]{1,6})(\\d\\d)(\\d\\d)([A-X])(\\d{1,7}(?:\\.\\d{1,4})?)(?:-\\w)?\\)");

  static Optional<ContractSymbol> parse(String text) {
    String capitals = text.toUpperCase(Locale.ROOT);
    try {
      Matcher occ = OCC.matcher(capitals);
      if (occ.matches()) {
        LocalDate expiry = LocalDate.of(2000 + number(occ, 2), number(occ, 3), number(occ, 4));
        return Optional.of(
            new ContractSymbol(
                occ.group(1), expiry, occ.group(5).equals("C"), number(occ, 6) / 1000.0));
      }
      Matcher cboe = CBOE.matcher(capitals);
      if (cboe.matches()) {
        int letter = cboe.group(4).charAt(0) - 'A';
        LocalDate expiry = LocalDate.of(2000 + number(cboe, 2), letter % 12 + 1, number(cboe, 3));
        return Optional.of(
            new ContractSymbol(
                cboe.group(1), expiry, letter < 12, Double.parseDouble(cboe.group(5))));
      }
      return Optional.empty();
    } catch (DateTimeException noSuchDate) {
      return Optional.empty();
    }
  }

  private static int number(Matcher match, int group) {
    return Integer.parseInt(match.group(group));
  }
}

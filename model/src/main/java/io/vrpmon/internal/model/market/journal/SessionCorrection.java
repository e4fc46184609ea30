package io.vrpmon.internal.model.market.journal;

import io.vrpmon.internal.model.core.InvalidInputException;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a correction says of one session. Inputs are voided first, and then the values are put in.
 *
 * @param values the session with only its new values; what is missing there stays as it was
 * @param voidedTenors implied variances to leave out, by their tenors in calendar days
 */
public record SessionCorrection(Observation values, Set<Input> voided, List<Double> voidedTenors) {

  /** What can be voided. */
  public enum Input {
    /** The official close. The last tick, if there is one, takes its place. */
    CLOSE("close"),
    /** Every closing price, and so this session's return and the next one's. */
    RETURN("return"),
    REALIZED("rv"),
    BIPOWER("bv"),
    IMPLIED("implied"),
    CUMULANTS("skew"),
    OPTIONS("options"),
    RATE("rate"),
    /** There was no such session. */
    SESSION("session");

    private final String label;

    Input(String label) {
      this.label = label;
    }

    /** The name on the command line and in records. */
    public String label() {
      return label;
    }

    /** Also takes the names that outputs give to stale inputs, such as {@code realized}. */
    public static Input named(String name) {
      return Stream.of(values())
          .filter(
              input -> input.label.equalsIgnoreCase(name) || input.name().equalsIgnoreCase(name))
          .findFirst()
          .orElseThrow(
              () ->
                  new InvalidInputException(
                      "'%s' is not an input that can be voided: %s"
                          .formatted(
                              name,
                              Stream.of(values())
                                  .map(Input::label)
                                  .collect(Collectors.joining(", ")))));
    }
  }

  public SessionCorrection {
    voided = Set.copyOf(voided);
    voidedTenors = List.copyOf(voidedTenors);
  }

  /** New values, and nothing voided. */
  public static SessionCorrection of(Observation values) {
    return new SessionCorrection(values, Set.of(), List.of());
  }

  public LocalDate date() {
    return values.date();
  }

  /** Whether it gives a price or a return, which makes a session even where a calendar has none. */
  public boolean givesClose() {
    return values.has(Channel.RETURN) || !values.prices().equals(ClosingPrices.NONE);
  }

  /** Whether it gives any value. */
  public boolean givesValues() {
    return givesClose()
        || !Double.isNaN(values.rate())
        || Stream.of(Channel.values()).anyMatch(values::has);
  }

  public boolean voidsAnything() {
    return !voided.isEmpty() || !voidedTenors.isEmpty();
  }

  public SessionCorrection withValues(Observation others) {
    return new SessionCorrection(others, voided, voidedTenors);
  }
}

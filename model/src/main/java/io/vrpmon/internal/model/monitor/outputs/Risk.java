package io.vrpmon.internal.model.monitor.outputs;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a position or a book is worth, and may pay at expiry. Amounts are in the currency of the
 * vega, and are not discounted.
 *
 * @param mark the expected payoff under the pricing measure
 * @param expectedPnl the expected payoff under the real-world measure
 * @param tails losses at expiry, one for each of {@link #CONFIDENCES}
 */
public record Risk(
    double mark, double expectedPnl, List<Output.TailRisk> tails, List<Scenario> crises) {
  public static final List<Double> CONFIDENCES = List.of(0.95, 0.99);

  /** Stands for figures that could not be worked out. */
  public static final Risk UNKNOWN = certain(Double.NaN, Double.NaN);

  /** Of a book with nothing in it. */
  public static final Risk NONE = certain(0, 0);

  /**
   * The payoff if the returns of a past period began again with the next session.
   *
   * @param from the period's first session; null if it differs among the symbols of a book
   * @param standIn whether the S&amp;P 500's returns stood in for some that the history lacks
   */
  public record Scenario(String name, double pnl, @Nullable LocalDate from, boolean standIn) {
    private Scenario plus(Scenario other) {
      return new Scenario(
          name,
          pnl + other.pnl,
          Objects.equals(from, other.from) ? from : null,
          standIn || other.standIn);
    }
  }

  public Risk {
    tails = List.copyOf(tails);
    crises = List.copyOf(crises);
  }

  /** Of a payoff that is known. */
  public static Risk certain(double payoff) {
    return certain(payoff, 0);
  }

  private static Risk certain(double payoff, double error) {
    double loss = 0 - payoff;
    return new Risk(
        payoff,
        payoff,
        CONFIDENCES.stream()
            .map(level -> new Output.TailRisk(level, loss, loss, error, error))
            .toList(),
        List.of());
  }

  /**
   * Adds up the books of several symbols as if each had its bad outcome at the same time. No credit
   * is given for diversification or for a hedge in another symbol, so the sum bounds the expected
   * shortfall under any dependence. If one part is unknown, so is the sum.
   */
  public static Risk comonotonic(List<Risk> parts) {
    return parts.stream().filter(part -> !part.equals(NONE)).reduce(Risk::plus).orElse(NONE);
  }

  private Risk plus(Risk other) {
    List<Scenario> shared = new ArrayList<>();
    for (Scenario mine : crises) {
      other.crises.stream()
          .filter(theirs -> theirs.name.equals(mine.name))
          .forEach(theirs -> shared.add(mine.plus(theirs)));
    }
    return new Risk(
        mark + other.mark,
        expectedPnl + other.expectedPnl,
        IntStream.range(0, tails.size())
            .mapToObj(i -> sum(tails.get(i), other.tails.get(i)))
            .toList(),
        shared);
  }

  /** Each symbol is simulated on its own random numbers, so the errors are independent. */
  private static Output.TailRisk sum(Output.TailRisk one, Output.TailRisk other) {
    return new Output.TailRisk(
        one.confidence(),
        one.valueAtRisk() + other.valueAtRisk(),
        one.expectedShortfall() + other.expectedShortfall(),
        StrictMath.hypot(one.valueAtRiskError(), other.valueAtRiskError()),
        StrictMath.hypot(one.expectedShortfallError(), other.expectedShortfallError()));
  }

  public boolean isKnown() {
    return !Double.isNaN(mark);
  }

  /** The losses at one of {@link #CONFIDENCES}. */
  public Output.TailRisk tail(double confidence) {
    return tails.get(CONFIDENCES.indexOf(confidence));
  }

  /** The figures under their names in files and JSON, in a fixed order; NaN where unknown. */
  public Map<String, Double> figures() {
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("mark", mark);
    figures.put("expected_pnl", expectedPnl);
    for (Output.TailRisk tail : tails) {
      long percent = Math.round(100 * tail.confidence());
      figures.put("var" + percent, tail.valueAtRisk());
      figures.put("var" + percent + "_error", tail.valueAtRiskError());
      figures.put("es" + percent, tail.expectedShortfall());
      figures.put("es" + percent + "_error", tail.expectedShortfallError());
    }
    return figures;
  }
}

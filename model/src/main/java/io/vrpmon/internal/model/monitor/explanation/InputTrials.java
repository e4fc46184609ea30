package io.vrpmon.internal.model.monitor.explanation;

import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.ClosingPrices;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import io.vrpmon.internal.model.market.journal.RealizedMeasures;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Runs one observation with some of its inputs left out, each way once, and shares a figure's move
 * among them. All trials start from the same state and use the same random numbers, so an input
 * that a model does not read gets exactly nothing.
 */
final class InputTrials {
  /** Each further tenor doubles the trials, so beyond this many the tenors share as one. */
  private static final int MAX_TRIALS = 1024;

  private final Observation seen;
  private final Function<Observation, List<Object>> whatIf;
  private final List<Channel> inputs;
  private final int allTenors;
  private final Map<Kept, List<Object>> trials = new HashMap<>();

  /** Bit i stands for the i-th of the inputs, or of the implied variances. */
  private record Kept(int inputs, int tenors) {}

  InputTrials(Observation seen, Function<Observation, List<Object>> whatIf) {
    this.seen = seen;
    this.whatIf = whatIf;
    inputs = Stream.of(Channel.values()).filter(seen::has).toList();
    allTenors = splitsTenors() ? (1 << seen.implied().size()) - 1 : -1;
  }

  private boolean splitsTenors() {
    int tenors = seen.implied().size();
    return tenors > 1 && Math.scalb(1.0, inputs.size() - 1 + tenors) <= MAX_TRIALS;
  }

  /** The step with every input. */
  List<Object> withAll() {
    return trial((1 << inputs.size()) - 1, allTenors);
  }

  /** The step in which only time passes. */
  List<Object> withNone() {
    return trial(0, allTenors);
  }

  /** Each input's share of the way from {@link #withNone} to {@link #withAll}. */
  Map<String, Double> byInput(ToDoubleFunction<List<Object>> figure) {
    Map<String, Double> shares = new LinkedHashMap<>();
    for (int i = 0; i < inputs.size(); i++) {
      shares.put(inputs.get(i).label(), share(i, allTenors, figure));
    }
    return shares;
  }

  /** Splits the share of implied variance in the same way, which gives Owen's (1977) values. */
  Map<String, Double> byTenor(ToDoubleFunction<List<Object>> figure) {
    Map<String, Double> shares = new LinkedHashMap<>();
    int implied = inputs.indexOf(Channel.IMPLIED);
    if (!splitsTenors() || share(implied, allTenors, figure) == 0) {
      return shares;
    }
    List<ImpliedVariance> quotes = seen.implied();
    double[] withTenors = new double[allTenors + 1];
    Arrays.setAll(withTenors, kept -> share(implied, kept, figure));
    for (int i = 0; i < quotes.size(); i++) {
      shares.merge(
          label(quotes.get(i)),
          Shapley.value(i, quotes.size(), kept -> withTenors[kept]),
          Double::sum);
    }
    return shares;
  }

  /** The name of a daily file's column, with the tenor in whole days. */
  static String label(ImpliedVariance quote) {
    return (quote.kind() == ImpliedVariance.Kind.SWAP ? "vs_" : "iv_")
        + Math.round(quote.days())
        + "d";
  }

  private double share(int input, int tenors, ToDoubleFunction<List<Object>> figure) {
    return Shapley.value(input, inputs.size(), kept -> figure.applyAsDouble(trial(kept, tenors)));
  }

  private List<Object> trial(int kept, int tenors) {
    int impliedBit = seen.has(Channel.IMPLIED) ? 1 << inputs.indexOf(Channel.IMPLIED) : 0;
    boolean noQuote = tenors == 0 || (kept & impliedBit) == 0;
    return trials.computeIfAbsent(
        noQuote ? new Kept(kept & ~impliedBit, 0) : new Kept(kept, tenors),
        key -> whatIf.apply(keeping(key)));
  }

  private Observation keeping(Kept kept) {
    List<ImpliedVariance> quotes = seen.implied();
    Observation rest =
        kept.tenors < 0
            ? seen
            : seen.withImplied(
                IntStream.range(0, quotes.size())
                    .filter(i -> (kept.tenors >> i & 1) == 1)
                    .mapToObj(quotes::get)
                    .toList());
    for (int i = 0; i < inputs.size(); i++) {
      rest = (kept.inputs >> i & 1) == 1 ? rest : without(rest, inputs.get(i));
    }
    return rest;
  }

  private static Observation without(Observation seen, Channel input) {
    RealizedMeasures realized = seen.realized();
    return switch (input) {
      // A swap would take the return from the prices.
      case RETURN -> seen.withReturn(Double.NaN).withPrices(ClosingPrices.NONE);
      case REALIZED -> seen.withRealized(withMeasures(realized, Double.NaN, realized.bipower()));
      case BIPOWER -> seen.withRealized(withMeasures(realized, realized.variance(), Double.NaN));
      case IMPLIED -> seen.withImplied(List.of());
      case CUMULANTS -> seen.withCumulants(List.of());
      case OPTIONS -> seen.withOptions(List.of());
    };
  }

  /** The jump statistic needs both measures, and so goes with either. */
  private static RealizedMeasures withMeasures(
      RealizedMeasures all, double variance, double bipower) {
    return Double.isNaN(variance) && Double.isNaN(bipower)
        ? RealizedMeasures.NONE
        : new RealizedMeasures(
            variance,
            bipower,
            all.quarticity(),
            Double.NaN,
            all.overnightReturn(),
            all.returns(),
            all.coverage());
  }
}

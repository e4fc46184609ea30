package io.vrpmon.internal.replay.inputs.chains;

import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.replay.inputs.series.DeclaredUnits;
import io.vrpmon.internal.replay.inputs.series.PriceUnit;
import io.vrpmon.internal.replay.table.Table;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** The units of a chain's strikes and premiums. */
record ChainUnits(PriceUnit strike, PriceUnit premium) {
  static final ChainUnits PLAIN = new ChainUnits(PriceUnit.PRICE, PriceUnit.PRICE);

  private static final int MIN_SLOPES = 3;

  /** Units differ a hundredfold at least, and sound quotes miss parity by far less than this. */
  private static final double MAX_FACTOR = 3;

  /**
   * Takes the stated units, or judges them by put-call parity: call less put falls by about one for
   * each unit of strike.
   *
   * @param quotes of one moment, as written
   * @param spot the underlying's price, or NaN
   */
  static ChainUnits of(Table table, DeclaredUnits declared, List<OptionQuote> quotes, double spot) {
    var stated =
        new ChainUnits(
            declared.ofStrikes().orElse(PriceUnit.PRICE),
            declared.ofPremiums().orElse(PriceUnit.PRICE));
    if (declared.ofStrikes().isPresent() || declared.ofPremiums().isPresent()) {
      return stated.reported(table);
    }
    double slope = paritySlope(quotes);
    double middle = Quantiles.median(quotes.stream().mapToDouble(OptionQuote::strike).toArray());
    if (isNearOne(-slope)) {
      throw table.error(
          "its calls are priced like puts and its puts like calls; check the columns that --column names");
    }
    List<ChainUnits> fitting =
        PriceUnit.OF_STRIKES.stream()
            .flatMap(
                strike ->
                    PriceUnit.OF_PREMIUMS.stream().map(premium -> new ChainUnits(strike, premium)))
            .filter(units -> units.fits(slope, middle, spot))
            .toList();
    // Strikes may lie far from the spot, or the spot be that of a smaller contract.
    if (fitting.isEmpty() || fitting.contains(PLAIN) || isNearOne(slope)) {
      return PLAIN;
    }
    String options = fitting.stream().map(ChainUnits::options).collect(Collectors.joining(" or "));
    if (fitting.size() > 1 || Double.isNaN(spot) || Double.isNaN(slope)) {
      throw table.error(
          "its strikes and premiums are not in the unit of the underlying's price; state their unit, likely with "
              + options);
    }
    table.note(
        "reading it with %s, as put-call parity and the underlying's price show"
            .formatted(options));
    return fitting.get(0).reported(table);
  }

  private boolean fits(double slope, double middleStrike, double spot) {
    double level = strike.convert(middleStrike, spot);
    if (Double.isNaN(slope)) {
      // With no pairs to go by, only strikes that are far too large show anything.
      return premium == PriceUnit.PRICE
          && (strike == PriceUnit.PRICE ? !(level > 30 * spot) : isNearOne(level / spot));
    }
    double underlying = Double.isNaN(spot) ? level : spot;
    return isNearOne(level / underlying)
        && isNearOne(premium.convert(slope, underlying) / strike.convert(1, underlying));
  }

  private ChainUnits reported(Table table) {
    table.report("unit of strike", strike.label(), "--unit", "strike=" + strike.label());
    table.report("unit of premium", premium.label(), "--unit", "premium=" + premium.label());
    return this;
  }

  private String options() {
    return ((strike == PriceUnit.PRICE ? "" : "--unit strike=" + strike.label())
            + (premium == PriceUnit.PRICE ? "" : " --unit premium=" + premium.label()))
        .strip();
  }

  private static boolean isNearOne(double ratio) {
    return ratio > 1 / MAX_FACTOR && ratio < MAX_FACTOR;
  }

  /** The median rise of put less call between neighbouring strikes; NaN if there are too few. */
  private static double paritySlope(List<OptionQuote> quotes) {
    Map<List<Object>, OptionQuote> calls = new HashMap<>();
    Map<Instant, NavigableMap<Double, Double>> gaps = new TreeMap<>();
    quotes.stream()
        .filter(quote -> quote.call() && quote.bid() > 0)
        .forEach(quote -> calls.put(List.of(quote.expiry(), quote.strike()), quote));
    for (OptionQuote put : quotes) {
      OptionQuote call = calls.get(List.of(put.expiry(), put.strike()));
      if (!put.call() && put.bid() > 0 && call != null) {
        gaps.computeIfAbsent(put.expiry(), expiry -> new TreeMap<>())
            .put(put.strike(), (put.bid() + put.ask() - call.bid() - call.ask()) / 2);
      }
    }
    DoubleStream.Builder slopes = DoubleStream.builder();
    for (NavigableMap<Double, Double> byStrike : gaps.values()) {
      byStrike.forEach(
          (strike, gap) -> {
            Map.Entry<Double, Double> next = byStrike.higherEntry(strike);
            slopes.add(
                next == null ? Double.NaN : (next.getValue() - gap) / (next.getKey() - strike));
          });
    }
    double[] known = slopes.build().filter(Double::isFinite).toArray();
    return known.length < MIN_SLOPES ? Double.NaN : Quantiles.median(known);
  }
}

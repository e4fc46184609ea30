package io.vrpmon.internal.model.market.options;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Black;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.events.OptionQuote;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The balanced option panel of Dufays et al. (2022, section 2.2): after their five filters, the
 * most traded option in each of five maturity and six moneyness bins.
 */
public final class Panel {
  private static final double MIN_DAYS = 5;
  private static final double[] DAYS_UP_TO = {30, 60, 90, 180, 365};
  private static final double[] MONEYNESS_UP_TO = {
    0.90, 0.95, 1.00, 1.05, 1.10, Double.POSITIVE_INFINITY
  };
  private static final double MIN_VOLATILITY = 0.05;
  private static final double MAX_VOLATILITY = 1.5;
  private static final double MIN_CONTRACTS = 5;
  private static final double MIN_PRICE = 0.5;

  /** Where a feed gives no volume, the narrowest spread stands in for it. */
  private static final Comparator<OptionQuote> MOST_LIQUID_FIRST =
      Comparator.comparingDouble((OptionQuote quote) -> quote.volume() > 0 ? -quote.volume() : 0)
          .thenComparingDouble(quote -> quote.ask() - quote.bid());

  private final double spot;
  private final SortedMap<Bin, Choice> bins = new TreeMap<>();

  /** A bin of maturity and moneyness, by its upper edges. */
  public record Bin(double daysUpTo, double moneynessUpTo) implements Comparable<Bin> {
    private static final Comparator<Bin> ORDER =
        Comparator.comparingDouble(Bin::daysUpTo).thenComparingDouble(Bin::moneynessUpTo);

    public static Bin of(double days, double moneyness) {
      return new Bin(edgeAbove(DAYS_UP_TO, days), edgeAbove(MONEYNESS_UP_TO, moneyness));
    }

    @Override
    public int compareTo(Bin other) {
      return ORDER.compare(this, other);
    }
  }

  private record Choice(OptionQuote quote, OptionPrice price) {}

  /** If the spot is NaN, moneyness is taken against each expiry's forward. */
  Panel(double spot) {
    this.spot = spot;
  }

  static boolean covers(double days) {
    return days >= MIN_DAYS && days <= DAYS_UP_TO[DAYS_UP_TO.length - 1];
  }

  /** Offers the quotes of one expiry that the panel {@link #covers}. */
  void offer(List<OptionQuote> quotes, double days, ExpiryQuotes.Parity parity, double discount) {
    for (OptionQuote quote : quotes) {
      double moneyness = quote.strike() / (spot > 0 ? spot : parity.forward());
      Bin bin = Bin.of(days, moneyness);
      Choice holder = bins.get(bin);
      if (isTraded(quote)
          && (holder == null || MOST_LIQUID_FIRST.compare(quote, holder.quote()) < 0)
          && parity.stale().stream().noneMatch(pair -> pair.strike() == quote.strike())) {
        OptionPrice price = asCall(quote, days, parity.forward(), discount);
        if (price.volatility() >= MIN_VOLATILITY && price.volatility() <= MAX_VOLATILITY) {
          bins.put(bin, new Choice(quote, price));
        }
      }
    }
  }

  /** The chosen options, in order of maturity bin and then of moneyness. */
  List<OptionPrice> prices() {
    return bins.values().stream().map(Choice::price).toList();
  }

  private static boolean isTraded(OptionQuote quote) {
    boolean thin = quote.volume() < MIN_CONTRACTS || quote.openInterest() < MIN_CONTRACTS;
    return !thin
        && quote.bid() > 0
        && quote.ask() >= quote.bid()
        && quote.bid() + quote.ask() >= 2 * MIN_PRICE;
  }

  /** A price that parity would make negative has no volatility, which discards it. */
  private static OptionPrice asCall(
      OptionQuote quote, double days, double forward, double discount) {
    double mid = (quote.bid() + quote.ask()) / 2;
    double call = quote.call() ? mid : mid + discount * (forward - quote.strike());
    double timeValue = call / discount - Math.max(forward - quote.strike(), 0);
    double deviation =
        Black.deviation(PortableMath.log(quote.strike() / forward), timeValue / forward);
    return new OptionPrice(
        days,
        quote.strike(),
        forward,
        discount,
        call,
        deviation / Math.sqrt(days / Units.DAYS_PER_YEAR));
  }

  private static double edgeAbove(double[] upperEdges, double value) {
    int bin = 0;
    while (bin < upperEdges.length - 1 && value > upperEdges[bin]) {
      bin++;
    }
    return upperEdges[bin];
  }
}

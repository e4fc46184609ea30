package io.vrpmon.internal.model.market.options;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.market.events.OptionQuote;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** The quotes of one expiry, paired by strike in rising order. */
record ExpiryQuotes(Instant expiry, double years, List<Pair> pairs) {
  private static final int PARITY_STRIKES = 7;

  /** Put-call parity may miss by this share of the strike, beyond the spreads. */
  private static final double PARITY_SLACK = 1e-4;

  /**
   * What stands in for the spreads, as a share of the strike, where only mid or settlement prices
   * are known. Index options at the money were quoted about this wide in 2003 to 2014.
   */
  private static final double UNKNOWN_SPREAD = 2e-3;

  /** Box spreads use strikes within this share of the money, where both legs are quoted tightly. */
  private static final double BOX_MONEYNESS_RANGE = 0.2;

  private static final int MIN_BOX_STRIKES = 6;

  /** A bid and an ask; both NaN where the option is not quoted. */
  record Quote(double bid, double ask) {
    static final Quote NONE = new Quote(Double.NaN, Double.NaN);

    boolean isLive() {
      return bid > 0 && ask >= bid;
    }

    double mid() {
      return (bid + ask) / 2;
    }

    double halfSpread() {
      return (ask - bid) / 2;
    }
  }

  record Pair(double strike, Quote call, Quote put) {
    boolean isLive() {
      return call.isLive() && put.isLive();
    }

    double callLessPut() {
      return call.mid() - put.mid();
    }
  }

  /** The forward, and the strikes near it whose quotes contradict it. */
  record Parity(double forward, List<Pair> stale) {}

  static ExpiryQuotes of(Instant expiry, double years, List<OptionQuote> quotes) {
    SortedMap<Double, Pair> pairs = new TreeMap<>();
    for (OptionQuote option : quotes) {
      Pair known =
          pairs.getOrDefault(option.strike(), new Pair(option.strike(), Quote.NONE, Quote.NONE));
      // Feeds leave the bid out where there is none.
      boolean askOnly = Double.isNaN(option.bid()) && option.ask() > 0;
      Quote quote = new Quote(askOnly ? 0 : option.bid(), option.ask());
      pairs.put(
          option.strike(),
          option.call()
              ? new Pair(option.strike(), quote, known.put())
              : new Pair(option.strike(), known.call(), quote));
    }
    return new ExpiryQuotes(expiry, years, List.copyOf(pairs.values()));
  }

  /**
   * Cboe's forward, from the strike where call and put are closest in price. Only strikes that
   * agree with the median of their neighbours take part, so one stale quote cannot move it.
   */
  CheckedValue<Parity> parity(double growth) {
    List<Pair> near = nearTheMoney();
    if (near.isEmpty()) {
      return CheckedValue.bad(Quality.NO_FORWARD);
    }
    ToDoubleFunction<Pair> forward = pair -> pair.strike() + growth * pair.callLessPut();
    double consensus = Quantiles.median(near.stream().mapToDouble(forward).toArray());
    List<Pair> agreeing = new ArrayList<>();
    List<Pair> stale = new ArrayList<>();
    for (Pair pair : near) {
      double spreads = pair.call().halfSpread() + pair.put().halfSpread();
      double allowed = spreads + (spreads > 0 ? PARITY_SLACK : UNKNOWN_SPREAD) * pair.strike();
      (Math.abs(forward.applyAsDouble(pair) - consensus) <= allowed ? agreeing : stale).add(pair);
    }
    return agreeing.size() > stale.size() && consensus > 0
        ? CheckedValue.good(new Parity(forward.applyAsDouble(agreeing.get(0)), stale))
        : CheckedValue.bad(Quality.NO_FORWARD);
  }

  /**
   * The riskless rate that box spreads imply; NaN if too few strikes are quoted. Call less put
   * falls by the discount factor for each unit of strike.
   */
  double boxRate() {
    List<Pair> near = nearTheMoney();
    if (near.isEmpty()) {
      return Double.NaN;
    }
    double atTheMoney = near.get(0).strike();
    List<Pair> legs =
        pairs.stream()
            .filter(
                pair ->
                    pair.isLive() && Math.abs(pair.strike() / atTheMoney - 1) < BOX_MONEYNESS_RANGE)
            .toList();
    if (legs.size() < MIN_BOX_STRIKES) {
      return Double.NaN;
    }
    double[] discounts = new double[legs.size() / 2];
    for (int i = 0; i < discounts.length; i++) {
      Pair low = legs.get(i);
      Pair high = legs.get(legs.size() - discounts.length + i);
      discounts[i] = (low.callLessPut() - high.callLessPut()) / (high.strike() - low.strike());
    }
    return -PortableMath.log(Quantiles.median(discounts)) / years;
  }

  /** The two-sided strikes whose call and put are closest in price, closest first. */
  private List<Pair> nearTheMoney() {
    return pairs.stream()
        .filter(Pair::isLive)
        .sorted(Comparator.comparingDouble(pair -> Math.abs(pair.callLessPut())))
        .limit(PARITY_STRIKES)
        .toList();
  }
}

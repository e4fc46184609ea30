package io.vrpmon.internal.model.market.options;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.market.options.ExpiryQuotes.Pair;
import io.vrpmon.internal.model.market.options.ExpiryQuotes.Quote;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * The out-of-the-money options of one expiry that Cboe's white paper selects, at undiscounted
 * prices and in rising order of strike.
 *
 * @param pivot the highest two-sided strike at or below the forward, Cboe's K0
 */
record Strip(double forward, double pivot, List<Point> points) {
  private static final int MIN_WING_STRIKES = 3;
  private static final double MAX_DISCARDED_SHARE = 0.2;

  /**
   * The most that the last option of a wing may be worth, over its strike and the deviation. The
   * variance lost beyond it is a few times this share.
   */
  private static final double MAX_EDGE_VALUE = 0.02;

  /**
   * The widest gap between strikes at the money, in standard deviations of the log return. A gap of
   * h overstates the variance by a share of about h² / 6.
   */
  private static final double MAX_CENTRAL_STEP = 0.6;

  /** The most that using asks in place of mid prices may add to the variance. */
  private static final double MAX_SPREAD_SHARE = 0.25;

  /** At the pivot the price is the mean of call and put. */
  record Point(double strike, double price, double halfSpread) {}

  static CheckedValue<Strip> of(ExpiryQuotes chain, double growth) {
    return chain.parity(growth).then(parity -> select(chain, parity, growth));
  }

  private static CheckedValue<Strip> select(
      ExpiryQuotes chain, ExpiryQuotes.Parity parity, double growth) {
    List<Pair> pairs = new ArrayList<>(chain.pairs());
    pairs.removeAll(parity.stale());
    int at = pairs.size() - 1;
    while (at >= 0 && !(pairs.get(at).isLive() && pairs.get(at).strike() <= parity.forward())) {
      at--;
    }
    if (at < 0) {
      return CheckedValue.bad(Quality.TRUNCATED);
    }
    Pair pivot = pairs.get(at);
    List<Point> points = new ArrayList<>();
    int discarded = addWing(pairs, at, -1, growth, points);
    int puts = points.size();
    Collections.reverse(points);
    Quote mean =
        new Quote(
            (pivot.call().bid() + pivot.put().bid()) / 2,
            (pivot.call().ask() + pivot.put().ask()) / 2);
    points.add(new Point(pivot.strike(), growth * mean.mid(), growth * mean.halfSpread()));
    discarded += addWing(pairs, at, 1, growth, points);
    if (discarded > 1 + MAX_DISCARDED_SHARE * (points.size() + discarded)) {
      return CheckedValue.bad(Quality.INCONSISTENT_QUOTES);
    }
    if (Math.min(puts, points.size() - 1 - puts) < MIN_WING_STRIKES) {
      return CheckedValue.bad(Quality.SPARSE_STRIKES);
    }
    Strip strip = new Strip(parity.forward(), pivot.strike(), List.copyOf(points));
    Quality verdict = strip.verdict();
    return verdict == Quality.OK ? CheckedValue.good(strip) : CheckedValue.bad(verdict);
  }

  /**
   * Adds one wing from the pivot outwards, until two zero bids in a row. A quote is discarded if it
   * is crossed, or bid above the asks of both options before it, which are worth more.
   *
   * @return how many were discarded
   */
  private static int addWing(
      List<Pair> pairs, int pivot, int step, double growth, List<Point> points) {
    Function<Pair, Quote> side = step < 0 ? Pair::put : Pair::call;
    double lastAsk = side.apply(pairs.get(pivot)).ask();
    double ceiling = lastAsk;
    int zeros = 0;
    int discarded = 0;
    for (int i = pivot + step; i >= 0 && i < pairs.size() && zeros < 2; i += step) {
      Quote quote = side.apply(pairs.get(i));
      zeros = quote.bid() == 0 ? zeros + 1 : quote.bid() > 0 ? 0 : zeros;
      if (quote.isLive() && quote.bid() <= ceiling) {
        points.add(
            new Point(pairs.get(i).strike(), growth * quote.mid(), growth * quote.halfSpread()));
        ceiling = Math.max(lastAsk, quote.ask());
        lastAsk = quote.ask();
      } else if (quote.bid() > 0) {
        discarded++;
      }
    }
    return discarded;
  }

  /** Cboe's variance times the years to expiry. */
  double totalVariance() {
    double excess = forward / pivot - 1;
    return logContract(Point::price) - excess * excess;
  }

  /** The most that moving each price to its bid or ask can change the third moment. */
  double thirdMomentHalfSpread() {
    return logContract(
            point ->
                point.halfSpread()
                    * Math.abs(Moments.thirdWeight(PortableMath.log(point.strike() / forward))))
        / 2;
  }

  /** The price of the put below the forward or the call above it. */
  double outOfTheMoney(Point point) {
    double intrinsic = Math.max(forward - point.strike(), 0);
    return point.price()
        - (point.strike() < pivot ? 0 : point.strike() > pivot ? intrinsic : intrinsic / 2);
  }

  private double logContract(ToDoubleFunction<Point> price) {
    double sum = 0;
    for (int i = 0; i < points.size(); i++) {
      int below = Math.max(i - 1, 0);
      int above = Math.min(i + 1, points.size() - 1);
      double spacing = (points.get(above).strike() - points.get(below).strike()) / (above - below);
      double strike = points.get(i).strike();
      sum += 2 * spacing / (strike * strike) * price.applyAsDouble(points.get(i));
    }
    return sum;
  }

  private Quality verdict() {
    double variance = totalVariance();
    if (!(variance > 0 && Double.isFinite(variance))) {
      return Quality.NEGATIVE_VARIANCE;
    }
    double deviation = Math.sqrt(variance);
    for (Point edge : List.of(points.get(0), points.get(points.size() - 1))) {
      if (edge.price() / edge.strike() > MAX_EDGE_VALUE * deviation) {
        return Quality.TRUNCATED;
      }
    }
    for (int i = 1; i < points.size(); i++) {
      double low = PortableMath.log(points.get(i - 1).strike() / forward) / deviation;
      double high = PortableMath.log(points.get(i).strike() / forward) / deviation;
      // Away from the money prices are smooth and small, and wider steps do no harm.
      if (high - low > MAX_CENTRAL_STEP * (1 + Math.max(0, Math.max(low, -high)))) {
        double value =
            Math.max(points.get(i - 1).price(), points.get(i).price()) / points.get(i).strike();
        if (value * (high - low) > MAX_EDGE_VALUE * deviation) {
          return Quality.SPARSE_STRIKES;
        }
      }
    }
    return logContract(Point::halfSpread) > MAX_SPREAD_SHARE * variance
        ? Quality.WIDE_SPREADS
        : Quality.OK;
  }
}

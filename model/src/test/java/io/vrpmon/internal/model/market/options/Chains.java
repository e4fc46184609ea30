package io.vrpmon.internal.model.market.options;

import io.vrpmon.internal.model.market.events.MarketEvent.OptionQuotes;
import io.vrpmon.internal.model.market.events.OptionQuote;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.hipparchus.distribution.continuous.NormalDistribution;

/** Chains priced by a mixture of two lognormal laws, whose measures are known in closed form. */
record Chains(double volatility, double crashProbability, double crash) {
  /** A Wednesday. */
  static final Instant NOW = Instant.parse("2024-01-03T21:00:00Z");

  static final double FORWARD = 1003;
  static final double RATE = 0.04;
  static final Chains FLAT = new Chains(0.2, 0, 0);
  private static final NormalDistribution NORMAL = new NormalDistribution();

  static Instant in(double days) {
    return NOW.plusSeconds(Math.round(days * 86_400));
  }

  static OptionSurface surface(List<OptionQuote> quotes, double rate) {
    QuoteBook book = new QuoteBook(Duration.ofMinutes(30));
    book.accept(new OptionQuotes(NOW, true, 1000, quotes));
    return book.surface(NOW, rate);
  }

  /** Replaces one option's bid and ask. */
  static List<OptionQuote> requote(
      List<OptionQuote> quotes, double strike, boolean call, double bid, double ask) {
    return quotes.stream()
        .map(
            q ->
                q.strike() == strike && q.call() == call
                    ? new OptionQuote(q.expiry(), strike, call, bid, ask, 100, 100)
                    : q)
        .toList();
  }

  /** Strikes five apart, with spreads of 2% and no bid under a tenth of a cent. */
  List<OptionQuote> quotes(double... days) {
    List<OptionQuote> quotes = new ArrayList<>();
    for (double life : days) {
      for (int strike = 200; strike <= 2500; strike += 5) {
        for (boolean call : new boolean[] {true, false}) {
          double price = price(life / 365, strike, call);
          double half = Math.min(0.01 * price, 0.25);
          quotes.add(
              new OptionQuote(
                  in(life), strike, call, price < 1e-3 ? 0 : price - half, price + half, 100, 100));
        }
      }
    }
    return quotes;
  }

  double price(double years, double strike, boolean call) {
    double calm = FORWARD / (1 + crashProbability * Math.expm1(crash));
    double value =
        (1 - crashProbability) * black(calm, strike, years, call)
            + crashProbability * black(calm * Math.exp(crash), strike, years, call);
    return Math.max(0, value) * Math.exp(-RATE * years);
  }

  double logContract(double years) {
    return volatility * volatility
        + 2 * (Math.log1p(crashProbability * Math.expm1(crash)) - crashProbability * crash) / years;
  }

  double secondCumulant(double years) {
    return volatility * volatility * years
        + crashProbability * (1 - crashProbability) * crash * crash;
  }

  double thirdCumulant() {
    return crashProbability
        * (1 - crashProbability)
        * (1 - 2 * crashProbability)
        * Math.pow(crash, 3);
  }

  private double black(double forward, double strike, double years, boolean call) {
    double deviation = volatility * Math.sqrt(years);
    double d1 = Math.log(forward / strike) / deviation + deviation / 2;
    double side = call ? 1 : -1;
    return side
        * (forward * NORMAL.cumulativeProbability(side * d1)
            - strike * NORMAL.cumulativeProbability(side * (d1 - deviation)));
  }
}

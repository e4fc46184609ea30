package io.vrpmon.internal.model.market.options;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;

/**
 * The measures of an expiry whose strikes are too few or end too soon for a {@link Strip}. As in
 * Chen and Poon (2013, section 4.1), an SVI smile fills the gaps and goes on past the last quotes.
 */
final class ThinSmile {
  /** SVI has five parameters. */
  private static final int MIN_POINTS = 5;

  /** The half-spread of an option known only by its mid price, as a share of the forward. */
  private static final double UNKNOWN_HALF_SPREAD = 1e-4;

  /** The standard error of what a wing adds past its last quote, as a share of that amount. */
  private static final double WING_ERROR = 0.5;

  /** A deviation at which every option out of the money is worthless. */
  private static final double NO_DEVIATION = 1e-12;

  /** One expiry's log contract and cumulants, none annualised. */
  record Figures(double totalVariance, double second, double third) {
    static final Figures ZERO = new Figures(0, 0, 0);

    static Figures of(Moments moments) {
      return new Figures(
          moments.totalVariance(), moments.secondCumulant(), moments.thirdCumulant());
    }
  }

  /** Figures with the standard errors that extrapolation gives them. */
  record Estimate(Figures value, Figures error) {}

  private ThinSmile() {}

  static CheckedValue<Estimate> estimate(ExpiryQuotes chain, double forward, double growth) {
    List<Strip.Point> points = points(chain, forward, growth);
    // A price's standard error is taken as half of its half-spread.
    double priceError =
        points.stream().mapToDouble(Strip.Point::halfSpread).sum()
            / points.stream().mapToDouble(Strip.Point::price).sum()
            / 2;
    return Smile.of(points, forward, MIN_POINTS)
        .then(
            smile ->
                smile.lowest() < 0 && smile.highest() > 0
                    ? Svi.fit(smile)
                        .then(svi -> CheckedValue.good(estimate(smile, svi, priceError)))
                    : CheckedValue.bad(Quality.TRUNCATED));
  }

  private static Estimate estimate(Smile smile, Svi svi, double priceError) {
    DoubleUnaryOperator curve = svi.extending(smile);
    Moments whole = Moments.of(curve);
    Figures value = Figures.of(whole);
    Figures noPuts =
        Figures.of(Moments.of(k -> k < smile.lowest() ? NO_DEVIATION : curve.applyAsDouble(k)));
    Figures noCalls =
        Figures.of(Moments.of(k -> k > smile.highest() ? NO_DEVIATION : curve.applyAsDouble(k)));
    ToDoubleBiFunction<ToDoubleFunction<Figures>, Double> error =
        (figure, misfit) -> {
          double puts = figure.applyAsDouble(value) - figure.applyAsDouble(noPuts);
          double calls = figure.applyAsDouble(value) - figure.applyAsDouble(noCalls);
          return Math.sqrt(
              WING_ERROR * WING_ERROR * (puts * puts + calls * calls) + misfit * misfit);
        };
    // A cumulant of order n moves with the n-th power of volatility, and prices with its square.
    double volatilityError = Math.sqrt(svi.error() * svi.error() + priceError * priceError / 4);
    return new Estimate(
        value,
        new Figures(
            error.applyAsDouble(
                Figures::totalVariance, 2 * volatilityError * value.totalVariance()),
            error.applyAsDouble(Figures::second, 2 * volatilityError * value.second()),
            error.applyAsDouble(Figures::third, 3 * volatilityError * whole.skewScale())));
  }

  /**
   * Each strike's option out of the money, undiscounted. Where that is not quoted, the other stands
   * in by parity, if most of its price is time value.
   */
  private static List<Strip.Point> points(ExpiryQuotes chain, double forward, double growth) {
    List<Strip.Point> points = new ArrayList<>();
    for (ExpiryQuotes.Pair pair : chain.pairs()) {
      boolean below = pair.strike() < forward;
      ExpiryQuotes.Quote out = below ? pair.put() : pair.call();
      ExpiryQuotes.Quote quote = out.isLive() ? out : below ? pair.call() : pair.put();
      double intrinsic = out.isLive() ? 0 : Math.abs(pair.strike() - forward);
      double price = growth * quote.mid() - intrinsic;
      if (quote.isLive() && price > intrinsic) {
        double halfSpread =
            quote.halfSpread() > 0 ? growth * quote.halfSpread() : UNKNOWN_HALF_SPREAD * forward;
        points.add(new Strip.Point(pair.strike(), price, halfSpread));
      }
    }
    return points;
  }
}

package io.vrpmon.internal.model.inference.families.fulopli;

import io.vrpmon.internal.kernels.fulopli.Quotes;
import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Pairs a session's implied variances with their pricing formulas, which it works out once. */
final class QuotePricer {
  /**
   * The cache is emptied at this size, since so many tenors are no fixed set that will come again.
   */
  private static final int MAX_CACHED_CONTRACTS = 64;

  /** The starting variance is at least this share of the shortest quote. */
  private static final double MIN_DIFFUSIVE_SHARE = 0.25;

  private record Contract(ImpliedVariance.Kind kind, double days, AffineLoadings price) {}

  private final FulopLiModel model;
  private final List<Contract> known = new ArrayList<>();
  private final Quotes quotes = new Quotes();

  QuotePricer(FulopLiModel model) {
    this.model = model;
  }

  /**
   * The session's usable quotes. The result is reused, and so is valid only until the next call.
   */
  Quotes quotes(Observation observation) {
    quotes.clear();
    List<ImpliedVariance> implied = observation.implied();
    for (int i = 0; i < implied.size(); i++) {
      ImpliedVariance quote = implied.get(i);
      if (isUsable(quote)) {
        AffineLoadings price = price(quote);
        quotes.add(quote.variance(), price.constant(), price.onVariance(), price.onIntensity());
      }
    }
    return quotes;
  }

  /**
   * The mean state before the first session: typical, with V at what its shortest quote implies.
   */
  double[] start(Observation first) {
    double[] state = model.typicalState();
    first.implied().stream()
        .filter(QuotePricer::isUsable)
        .min(Comparator.comparingDouble(ImpliedVariance::days))
        .ifPresent(
            quote -> {
              AffineLoadings price = price(quote);
              double implied = state[0] + (quote.variance() - price.at(state)) / price.onVariance();
              state[0] = Math.max(implied, MIN_DIFFUSIVE_SHARE * quote.variance());
            });
    return state;
  }

  /** The pricing error is lognormal, so a rate of zero has no density and is treated as missing. */
  static boolean isUsable(ImpliedVariance quote) {
    return quote.variance() > 0;
  }

  AffineLoadings price(ImpliedVariance quote) {
    for (int i = 0; i < known.size(); i++) {
      Contract contract = known.get(i);
      if (contract.days() == quote.days() && contract.kind() == quote.kind()) {
        return contract.price();
      }
    }
    if (known.size() == MAX_CACHED_CONTRACTS) {
      known.clear();
    }
    AffineLoadings price = model.price(quote.kind(), quote.years());
    known.add(new Contract(quote.kind(), quote.days(), price));
    return price;
  }
}

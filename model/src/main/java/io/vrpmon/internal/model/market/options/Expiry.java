package io.vrpmon.internal.model.market.options;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.events.OptionQuote;
import java.time.Instant;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** One expiry's measures, each worked out at most once. */
final class Expiry {
  /**
   * At most this share of the skewness may come from beyond the last quotes. Real wings rise where
   * ours are flat, so the true error is a few times this share.
   */
  private static final double MAX_UNQUOTED_SKEW = 0.08;

  /** The most that prices within the spreads may move the skewness, as a share of it. */
  private static final double MAX_SPREAD_SKEW = 0.25;

  /** The largest relative gap between SVI's log contract and the quoted strip's. */
  private static final double MAX_SVI_VARIANCE_GAP = 0.1;

  /** The largest relative gap between SVI's skewness and the quoted smile's. */
  private static final double MAX_SVI_SKEW_GAP = 0.25;

  private final ExpiryQuotes chain;

  /** What one unit grows to by the expiry at the riskless rate. */
  private final double growth;

  private @Nullable CheckedValue<Strip> strip;
  private @Nullable CheckedValue<Smile> smile;
  private @Nullable CheckedValue<Moments> quoted;
  private @Nullable CheckedValue<Moments> fitted;
  private @Nullable CheckedValue<ThinSmile.Estimate> thin;

  Expiry(ExpiryQuotes chain, double rate) {
    this.chain = chain;
    growth = PortableMath.exp(rate * chain.years());
  }

  Instant time() {
    return chain.expiry();
  }

  double days() {
    return chain.years() * Units.DAYS_PER_YEAR;
  }

  CheckedValue<Double> totalVariance(VarianceMethod method) {
    return switch (method) {
      case CBOE -> strip().then(options -> CheckedValue.good(options.totalVariance()));
      case JIANG_TIAN ->
          smile().then(curve -> CheckedValue.good(Moments.of(curve::interpolate).totalVariance()));
      case SVI -> fitted().then(moments -> CheckedValue.good(moments.totalVariance()));
    };
  }

  CheckedValue<Moments> moments(VarianceMethod method) {
    if (quoted == null) {
      quoted = strip().then(options -> smile().then(curve -> quoted(options, curve)));
    }
    return method == VarianceMethod.SVI
        ? quoted.then(known -> fitted().then(svi -> withSkewNear(known, svi)))
        : quoted;
  }

  /** The forward by put-call parity; NaN if there is none. */
  double forward() {
    return chain.parity(growth).value().map(ExpiryQuotes.Parity::forward).orElse(Double.NaN);
  }

  /** The measures from a fitted smile, for an expiry that is too thin for the others. */
  CheckedValue<ThinSmile.Estimate> extrapolated(DoubleSupplier forward) {
    if (thin == null) {
      double level = forward.getAsDouble();
      thin =
          level > 0
              ? ThinSmile.estimate(chain, level, growth)
              : CheckedValue.bad(Quality.NO_FORWARD);
    }
    return thin;
  }

  private CheckedValue<Moments> fitted() {
    if (fitted == null) {
      fitted = strip().then(options -> smile().then(curve -> fit(options, curve)));
    }
    return fitted;
  }

  private static CheckedValue<Moments> fit(Strip strip, Smile smile) {
    return Svi.fit(smile)
        .then(
            svi -> {
              Moments moments = Moments.of(svi.extending(smile));
              return Math.abs(moments.totalVariance() / strip.totalVariance() - 1)
                      <= MAX_SVI_VARIANCE_GAP
                  ? CheckedValue.good(moments)
                  : CheckedValue.bad(Quality.POOR_FIT);
            });
  }

  /** SVI can fit the volatilities well and still misprice the far options that decide the skew. */
  private static CheckedValue<Moments> withSkewNear(Moments known, Moments svi) {
    return Math.abs(svi.thirdCumulant() - known.thirdCumulant())
            <= MAX_SVI_SKEW_GAP * known.skewScale()
        ? CheckedValue.good(svi)
        : CheckedValue.bad(Quality.POOR_FIT);
  }

  void offerTo(Panel panel, List<OptionQuote> quotes) {
    chain
        .parity(growth)
        .value()
        .ifPresent(parity -> panel.offer(quotes, days(), parity, 1 / growth));
  }

  /**
   * The quoted smile's moments, if they can be trusted. The third leans on far options, so a strip
   * that is good enough for the variance may not support it.
   */
  private static CheckedValue<Moments> quoted(Strip strip, Smile smile) {
    Moments moments = Moments.of(smile::interpolate);
    double size = moments.skewScale();
    if (!(moments.secondCumulant() > 0
        && smile.unquotedThirdMoment() <= MAX_UNQUOTED_SKEW * size)) {
      return CheckedValue.bad(Quality.TRUNCATED);
    }
    return strip.thirdMomentHalfSpread() <= MAX_SPREAD_SKEW * size
        ? CheckedValue.good(moments)
        : CheckedValue.bad(Quality.WIDE_SPREADS);
  }

  private CheckedValue<Smile> smile() {
    if (smile == null) {
      smile = strip().then(Smile::of);
    }
    return smile;
  }

  private CheckedValue<Strip> strip() {
    if (strip == null) {
      strip = Strip.of(chain, growth);
    }
    return strip;
  }
}

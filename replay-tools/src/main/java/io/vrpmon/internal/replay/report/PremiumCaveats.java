package io.vrpmon.internal.replay.report;

import io.vrpmon.internal.model.core.Quantiles;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Collection;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Why a market's data may not bear out a premium. Replays and backtests say the same. */
public final class PremiumCaveats {
  /**
   * A median implied volatility outside these two levels is unlike the S&amp;P 500's. The VIX has
   * never closed under the first, nor had a year's median over the second.
   */
  private static final double QUIET_POINTS = 9;

  private static final double WILD_POINTS = 45;
  private static final int QUARTER_SESSIONS = 63;
  private static final double MOSTLY = 0.75;

  private PremiumCaveats() {}

  public static boolean pricesVariance(Observation seen) {
    return Stream.of(Channel.IMPLIED, Channel.CUMULANTS, Channel.OPTIONS).anyMatch(seen::has);
  }

  /**
   * A warning if nothing priced variance, or if the market is unlike those of the defaults.
   *
   * @param implied each session's 30-day implied variance, or NaN
   * @param onDefaults the models that ran on their default parameters
   */
  public static Optional<String> ofMarket(
      boolean priced, DoubleStream implied, Collection<String> onDefaults) {
    if (!priced) {
      return Optional.of(
          "No option price or implied variance was seen on these dates, so the premium rests on the parameters and not on the market.");
    }
    double[] levels =
        implied.map(MarketLevels::volatilityPoints).filter(Double::isFinite).sorted().toArray();
    double median = levels.length == 0 ? Double.NaN : Quantiles.orderStatistic(levels, 50);
    boolean unlike =
        median < QUIET_POINTS || (median > WILD_POINTS && levels.length >= Units.SESSIONS_PER_YEAR);
    return onDefaults.isEmpty() || !unlike
        ? Optional.empty()
        : Optional.of(
            "Implied volatility is about %s points, far from that of the markets for which the default parameters of %s were made. Backtest them on this market, or calibrate your own."
                .formatted(Cells.fixed(median, 0), String.join(" and ", onDefaults)));
  }

  /** A warning if a model's premium is mostly inverted, which a market's is only in spells. */
  public static Optional<String> ofInversion(String model, long inverted, int sessions) {
    return sessions < QUARTER_SESSIONS || inverted <= MOSTLY * sessions
        ? Optional.empty()
        : Optional.of(
            "The premium of %s is inverted, with expected volatility above implied, on %s of %s, which suggests parameters or units that do not suit this market."
                .formatted(model, inverted, Cells.sessions(sessions)));
  }
}

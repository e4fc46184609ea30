package io.vrpmon.internal.model.monitor.outputs;

import io.vrpmon.internal.kernels.PortableMath;
import java.util.Locale;

/**
 * Figures as people are shown them: volatility points, rich or cheap, and losses as a share of
 * value. Stored fields keep their own units and sign.
 */
public final class TraderWords {
  /** A premium is rich from this percentile of its history, and cheap up to 100 less this. */
  private static final double RICH_PERCENTILE = 70;

  private TraderWords() {}

  /** An annualised variance as a volatility in points: 20 for 0.04. */
  public static double points(double variance) {
    return 100 * Math.sqrt(Math.max(variance, 0));
  }

  /** Implied less expected volatility in points, for a premium in its stored unit and sign. */
  public static double premiumPoints(double impliedVariance, double vrp) {
    return points(impliedVariance) - points(impliedVariance + vrp);
  }

  /** The share of value that a fall in the log price takes away, which is always under 1. */
  public static double shareLost(double logLoss) {
    return 1 - PortableMath.exp(-logLoss);
  }

  /**
   * Says rich, fair or cheap, by the premium's own history. A premium below zero is cheap whatever
   * its history, and any other with no percentile is unranked.
   */
  public static String verdict(double premiumPoints, double percentile) {
    if (premiumPoints < 0 || percentile <= 100 - RICH_PERCENTILE) {
      return "cheap";
    }
    return Double.isNaN(percentile) ? "unranked" : percentile >= RICH_PERCENTILE ? "rich" : "fair";
  }

  /** With this many decimals and commas between thousands, and never as -0.0; a dash for NaN. */
  public static String fixed(double value, int decimals) {
    if (Double.isNaN(value)) {
      return "-";
    }
    String text = String.format(Locale.ROOT, "%,." + decimals + "f", value);
    return text.matches("-[0.]+") ? text.substring(1) : text;
  }

  /** The same with a plus sign where it is not negative. */
  public static String signed(double value, int decimals) {
    String text = fixed(value, decimals);
    return text.startsWith("-") ? text : "+" + text;
  }

  /** A share from 0 to 1 in per cent. */
  public static String percent(double share, int decimals) {
    return Double.isNaN(share) ? "-" : fixed(100 * share, decimals) + "%";
  }
}

package io.vrpmon.internal.model.monitor.alerts;

import static io.vrpmon.internal.model.monitor.alerts.FigureReading.spoken;
import static io.vrpmon.internal.model.monitor.alerts.FigureReading.worked;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.FadingMoments;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import java.util.ArrayList;
import java.util.List;

/** Holds one model's figures against their recent levels, which only a closed session moves. */
public final class RecentLevels {
  static final String INTENSITY_RATIO = "intensity_ratio";
  static final String PREMIUM_SIGMAS = "premium_sigmas";
  static final String SURPRISE_SIGMAS = "surprise_sigmas";
  static final String INVERSION = "inversion";

  private static final int INTENSITY_MEMORY = 63;
  private static final int PREMIUM_MEMORY = 126;

  /** Sessions before a recent level means anything. */
  private static final int WARM_UP = 20;

  /** The premium's standard deviation counts as at least this share of implied variance. */
  private static final double MIN_PREMIUM_SD = 0.01;

  private final FadingMoments logIntensity = new FadingMoments(INTENSITY_MEMORY);
  private final FadingMoments premium = new FadingMoments(PREMIUM_MEMORY);

  /** What a step found. The premium and implied variance are at 30 days. */
  public record Step(
      double intensity, double premium, double impliedVariance, Surprise.Size surprise) {}

  /**
   * The figures that exist only for rules to watch.
   *
   * @param priced whether an input measured the price of variance
   */
  public List<FigureReading> read(Step now, boolean priced) {
    List<FigureReading> readings = new ArrayList<>(List.of(surprise(now.surprise)));
    if (logIntensity.count() >= WARM_UP) {
      readings.add(intensityRatio(now.intensity, PortableMath.exp(logIntensity.mean())));
    }
    if (priced) {
      readings.add(inversion(now));
    }
    if (priced && premium.count() >= WARM_UP) {
      double sd = Math.max(premium.sd(), MIN_PREMIUM_SD * now.impliedVariance);
      readings.add(premiumSigmas(now, premium.mean(), sd));
    }
    return readings;
  }

  private static FigureReading surprise(Surprise.Size size) {
    return new FigureReading(
        SURPRISE_SIGMAS,
        size.sigmas(),
        () ->
            "%s is %s standard deviations from what was expected"
                .formatted(size.cause(), spoken(size.sigmas())),
        () -> "the largest departure, that of " + size.cause() + " = ");
  }

  private static FigureReading intensityRatio(double intensity, double recent) {
    return new FigureReading(
        INTENSITY_RATIO,
        intensity / recent,
        () ->
            "jump risk is %s jumps a year, %s times its recent %s"
                .formatted(spoken(intensity), spoken(intensity / recent), spoken(recent)),
        () ->
            "intensity / its recent mean = %s / %s = "
                .formatted(worked(intensity), worked(recent)));
  }

  private static FigureReading inversion(Step now) {
    return new FigureReading(
        INVERSION,
        now.premium / now.impliedVariance,
        () ->
            (now.premium < 0
                    ? "the premium is not inverted: "
                    : "the premium is inverted, and volatility is cheap: ")
                + volatilities(now),
        () ->
            "vrp / implied_variance = %s / %s = "
                .formatted(worked(now.premium), worked(now.impliedVariance)));
  }

  private static FigureReading premiumSigmas(Step now, double mean, double sd) {
    double sigmas = (mean - now.premium) / sd;
    return new FigureReading(
        PREMIUM_SIGMAS,
        sigmas,
        () ->
            "%s, a premium %s standard deviations %s than of late"
                .formatted(
                    volatilities(now),
                    TraderWords.fixed(Math.abs(sigmas), 1),
                    sigmas < 0 ? "cheaper" : "richer"),
        () ->
            "(recent mean of vrp - vrp) / its standard deviation = (%s - %s) / %s = "
                .formatted(worked(mean), worked(now.premium), worked(sd)));
  }

  private static String volatilities(Step now) {
    return "30-day implied volatility is %s points against %s expected"
        .formatted(
            TraderWords.fixed(TraderWords.points(now.impliedVariance), 1),
            TraderWords.fixed(TraderWords.points(now.impliedVariance + now.premium), 1));
  }

  /** Adds a closed session to the recent levels. */
  public void remember(Step closed) {
    if (closed.intensity > 0) {
      logIntensity.add(PortableMath.log(closed.intensity));
    }
    premium.add(closed.premium);
  }

  /** Levels under other parameters are no yardstick. */
  public void forget() {
    logIntensity.clear();
    premium.clear();
  }

  public void save(StateWriter out) {
    logIntensity.save(out);
    premium.save(out);
  }

  public void restore(StateReader in) {
    logIntensity.restore(in);
    premium.restore(in);
  }
}

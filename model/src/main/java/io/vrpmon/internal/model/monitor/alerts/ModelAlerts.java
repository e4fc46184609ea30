package io.vrpmon.internal.model.monitor.alerts;

import static io.vrpmon.internal.model.monitor.alerts.Episodes.rounded;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.FadingMoments;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.monitor.alerts.AlertRules.Levels;
import io.vrpmon.internal.model.monitor.alerts.AlertRules.Rule;
import io.vrpmon.internal.model.monitor.alerts.Episodes.Reading;
import io.vrpmon.internal.model.monitor.outputs.Output;
import io.vrpmon.internal.model.monitor.outputs.Stamp;
import io.vrpmon.internal.model.monitor.outputs.TraderWords;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The rules that watch one model's figures against their own recent levels. A nowcast can start an
 * episode, but only a final state ends one or moves a level, so a figure that wavers during a
 * session alerts once.
 */
public final class ModelAlerts {
  private static final int INTENSITY_MEMORY = 63;
  private static final int PREMIUM_MEMORY = 126;

  /** Sessions before a recent level means anything. */
  private static final int WARM_UP = 20;

  /**
   * A premium counts as inverted from this share of implied variance above zero, and until it is
   * negative again.
   */
  private static final double INVERSION_MARGIN = 0.1;

  /** The premium's standard deviation counts as at least this share of implied variance. */
  private static final double MIN_PREMIUM_SD = 0.01;

  private final FadingMoments logIntensity = new FadingMoments(INTENSITY_MEMORY);
  private final FadingMoments premium = new FadingMoments(PREMIUM_MEMORY);
  private boolean inverted;

  /** What the rules look at. The premium and implied variance are at 30 days. */
  public record Figures(
      double intensity,
      double jumpProbability,
      double premium,
      double impliedVariance,
      Surprise.Size surprise) {}

  /** A session with no data is not {@code informed}, and is no evidence that an episode is over. */
  public void judge(
      Stamp stamp,
      Figures now,
      boolean informed,
      AlertRules rules,
      Episodes episodes,
      Consumer<Output> out) {
    for (Rule rule : List.of(Rule.INTENSITY_SPIKE, Rule.JUMP, Rule.PREMIUM, Rule.SURPRISE)) {
      episodes
          .levels(stamp, rules, rule, out)
          .flatMap(levels -> read(rule, levels, now, episodes.isFiring(rule.label())))
          .ifPresent(
              reading -> episodes.judge(stamp, rule, reading, stamp.isFinal() && informed, out));
    }
  }

  private Optional<Reading> read(Rule rule, Levels levels, Figures now, boolean firing) {
    return switch (rule) {
      case INTENSITY_SPIKE -> intensity(levels, now.intensity);
      case PREMIUM -> premium(levels, now, firing);
      case JUMP ->
          reading(
              now.jumpProbability,
              levels,
              () -> "the probability of a jump is " + rounded(now.jumpProbability));
      case SURPRISE ->
          reading(
              now.surprise.sigmas(),
              levels,
              () ->
                  now.surprise.cause()
                      + " is "
                      + rounded(now.surprise.sigmas())
                      + " standard deviations from what was expected");
      case STALE_INPUT -> Optional.empty();
    };
  }

  private Optional<Reading> intensity(Levels levels, double intensity) {
    if (logIntensity.count() < WARM_UP) {
      return Optional.empty();
    }
    double recent = PortableMath.exp(logIntensity.mean());
    return reading(
        intensity / recent,
        levels,
        () ->
            "jump risk is "
                + rounded(intensity)
                + " jumps a year, "
                + rounded(intensity / recent)
                + " times its recent "
                + rounded(recent));
  }

  private Optional<Reading> premium(Levels levels, Figures now, boolean firing) {
    if (!firing) {
      inverted = now.premium >= INVERSION_MARGIN * now.impliedVariance;
    }
    if (inverted) {
      return Optional.of(
          new Reading(
              now.premium,
              INVERSION_MARGIN * now.impliedVariance,
              0,
              ending ->
                  (ending
                          ? "the premium is back: "
                          : "the premium is inverted, and volatility is cheap: ")
                      + volatilities(now)));
    }
    if (premium.count() < WARM_UP) {
      return Optional.empty();
    }
    double sigmas =
        (premium.mean() - now.premium)
            / Math.max(premium.sd(), MIN_PREMIUM_SD * now.impliedVariance);
    return reading(
        sigmas,
        levels,
        () ->
            volatilities(now)
                + ", a premium "
                + TraderWords.fixed(Math.abs(sigmas), 1)
                + " standard deviations "
                + (sigmas < 0 ? "cheaper" : "richer")
                + " than of late");
  }

  private static String volatilities(Figures now) {
    return "30-day implied volatility is %s points against %s expected"
        .formatted(
            TraderWords.fixed(TraderWords.points(now.impliedVariance), 1),
            TraderWords.fixed(TraderWords.points(now.impliedVariance + now.premium), 1));
  }

  private static Optional<Reading> reading(double value, Levels levels, Supplier<String> seen) {
    return Optional.of(Reading.of(value, levels, seen));
  }

  /** Adds a closed session to the recent levels. */
  public void remember(Figures closed) {
    if (closed.intensity > 0) {
      logIntensity.add(PortableMath.log(closed.intensity));
    }
    premium.add(closed.premium);
  }

  /** Levels under other parameters are no yardstick. */
  public void forgetLevels() {
    logIntensity.clear();
    premium.clear();
  }

  public void save(StateWriter out) {
    logIntensity.save(out);
    premium.save(out);
    out.writeBoolean(inverted);
  }

  public void restore(StateReader in) {
    logIntensity.restore(in);
    premium.restore(in);
    inverted = in.readBoolean();
  }
}

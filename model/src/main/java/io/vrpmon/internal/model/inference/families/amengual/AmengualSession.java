package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.inference.paths.Diffusion;
import io.vrpmon.internal.model.inference.paths.Expansion;
import io.vrpmon.internal.model.inference.paths.LogNormalStep;
import io.vrpmon.internal.model.inference.paths.SessionDensity;
import org.jspecify.annotations.Nullable;

/** The density of one session, which holds at most one jump. */
final class AmengualSession implements SessionDensity {
  /** A jump less likely than this does not shape an expansion. */
  private static final double NEGLIGIBLE = 0.01;

  private final AmengualModel model;
  private final Level level;
  private final Jumps jumps;
  private final LogNormalStep step;
  private final double logReturn;
  private final QuotedCurve curve;
  private final double meanSize;
  private final double logJump;
  private final double logNoJump;

  AmengualSession(
      AmengualModel model,
      Level level,
      Jumps jumps,
      LogNormalStep step,
      double logReturn,
      QuotedCurve curve) {
    this.model = model;
    this.level = level;
    this.jumps = jumps;
    this.step = step;
    this.logReturn = logReturn;
    this.curve = curve;
    meanSize = jumps.meanSize(step);
    logJump = PortableMath.log(jumps.intensity() * step.years());
    logNoJump = PortableMath.log(1 - jumps.intensity() * step.years());
  }

  @Override
  public double logDensity(double[] before, double[] after, @Nullable Expansion expansion) {
    double common = curveAndLevel(before, after, expansion);
    Diffusion diffusion = model.diffusion(step, before, logReturn);
    double shock = diffusion.law().shock(after[0]);
    double calm = logNoJump + diffusion.logDensity(shock);
    double either = PortableMath.logSumExp(calm, jumped(diffusion, after));
    if (expansion != null) {
      double calmShare = PortableMath.exp(calm - either);
      diffusion.expand(calmShare, shock, expansion);
      if (1 - calmShare > NEGLIGIBLE) {
        jumps.expand(diffusion, meanSize, after[0], 1 - calmShare, expansion);
      }
    }
    return common + either;
  }

  @Override
  public double caseLogDensity(
      double[] before, double[] after, boolean jumped, @Nullable Expansion expansion) {
    double common = curveAndLevel(before, after, expansion);
    Diffusion diffusion = model.diffusion(step, before, logReturn);
    if (jumped) {
      if (expansion != null) {
        jumps.expand(diffusion, meanSize, after[0], 1, expansion);
      }
      return common + jumped(diffusion, after);
    }
    double shock = diffusion.law().shock(after[0]);
    if (expansion != null) {
      diffusion.expand(1, shock, expansion);
    }
    return common + logNoJump + diffusion.logDensity(shock);
  }

  @Override
  public double jumpProbability(double[] before, double[] after) {
    Diffusion diffusion = model.diffusion(step, before, logReturn);
    double calm = logNoJump + diffusion.logDensity(diffusion.law().shock(after[0]));
    return 1 / (1 + PortableMath.exp(calm - jumped(diffusion, after)));
  }

  @Override
  public double regimeOffset() {
    return level instanceof Level.Switching regimes
        ? (regimes.high() - regimes.low()) * curve.offsetOfLevel()
        : 0;
  }

  private double curveAndLevel(double[] before, double[] after, @Nullable Expansion expansion) {
    if (expansion != null) {
      expansion.clear();
    }
    double quotes = curve.logDensity(before, after, expansion);
    if (expansion != null) {
      expansion.stiffen();
    }
    return quotes + level.logDensity(step.years(), before, after, expansion);
  }

  private double jumped(Diffusion diffusion, double[] after) {
    return logJump + jumps.logDensity(diffusion, meanSize, after[0]);
  }
}

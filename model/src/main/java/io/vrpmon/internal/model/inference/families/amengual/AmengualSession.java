package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.inference.paths.DiffusionStep;
import io.vrpmon.internal.model.inference.paths.Expansion;
import io.vrpmon.internal.model.inference.paths.LogNormalStep;
import io.vrpmon.internal.model.inference.paths.SessionDensity;
import org.jspecify.annotations.Nullable;

/** The density of one session, which holds at most one jump. */
final class AmengualSession implements SessionDensity {
  /** A jump that is less likely than this is left out of an expansion. */
  private static final double MIN_JUMP_PROBABILITY = 0.01;

  private final AmengualModel model;
  private final Level level;
  private final CoJumps jumps;
  private final LogNormalStep step;
  private final double logReturn;
  private final QuotedCurve curve;
  private final double meanSize;
  private final double logJumpChance;
  private final double logNoJumpChance;

  AmengualSession(
      AmengualModel model,
      Level level,
      CoJumps jumps,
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
    logJumpChance = PortableMath.log(jumps.intensity() * step.years());
    logNoJumpChance = PortableMath.log(1 - jumps.intensity() * step.years());
  }

  LogNormalStep step() {
    return step;
  }

  QuotedCurve curve() {
    return curve;
  }

  DiffusionStep diffusion(double[] before) {
    return model.diffusion(step, before, logReturn);
  }

  double logChance(boolean jumped) {
    return jumped ? logJumpChance : logNoJumpChance;
  }

  @Override
  public double logDensity(double[] before, double[] after, @Nullable Expansion expansion) {
    double common = curveAndLevel(before, after, expansion);
    DiffusionStep diffusion = diffusion(before);
    double shock = diffusion.law().shock(after[0]);
    double logWithoutJump = logNoJumpChance + diffusion.logDensity(shock);
    double logTotal = PortableMath.logSumExp(logWithoutJump, logWithJump(diffusion, after));
    if (expansion != null) {
      double noJumpProbability = PortableMath.exp(logWithoutJump - logTotal);
      diffusion.expand(noJumpProbability, shock, expansion);
      if (1 - noJumpProbability > MIN_JUMP_PROBABILITY) {
        jumps.expand(diffusion, meanSize, after[0], 1 - noJumpProbability, expansion);
      }
    }
    return common + logTotal;
  }

  @Override
  public double caseLogDensity(
      double[] before, double[] after, boolean jumped, @Nullable Expansion expansion) {
    double common = curveAndLevel(before, after, expansion);
    DiffusionStep diffusion = diffusion(before);
    if (jumped) {
      if (expansion != null) {
        jumps.expand(diffusion, meanSize, after[0], 1, expansion);
      }
      return common + logWithJump(diffusion, after);
    }
    double shock = diffusion.law().shock(after[0]);
    if (expansion != null) {
      diffusion.expand(1, shock, expansion);
    }
    return common + logNoJumpChance + diffusion.logDensity(shock);
  }

  @Override
  public double jumpProbability(double[] before, double[] after) {
    DiffusionStep diffusion = diffusion(before);
    double logWithoutJump = logNoJumpChance + diffusion.logDensity(diffusion.law().shock(after[0]));
    return 1 / (1 + PortableMath.exp(logWithoutJump - logWithJump(diffusion, after)));
  }

  @Override
  public double regimeOffset() {
    return level instanceof Level.Switching regimes
        ? (regimes.high() - regimes.low()) * curve.offsetOfLevel()
        : 0;
  }

  /**
   * The log density of the quotes and of the level's step, which is the same with and without a
   * jump.
   */
  private double curveAndLevel(double[] before, double[] after, @Nullable Expansion expansion) {
    if (expansion != null) {
      expansion.clear();
    }
    double quotes = curve.logDensity(before, after, expansion);
    if (expansion != null) {
      expansion.addLogCurvature();
    }
    return quotes + level.logDensity(step.years(), before, after, expansion);
  }

  private double logWithJump(DiffusionStep diffusion, double[] after) {
    return logJumpChance + jumps.logDensity(diffusion, meanSize, after[0]);
  }
}

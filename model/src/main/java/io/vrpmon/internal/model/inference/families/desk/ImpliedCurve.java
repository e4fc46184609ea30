package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.desk.Slot;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.families.desk.ExpectedGrowth.Ahead;
import io.vrpmon.internal.model.inference.families.desk.ExpectedGrowth.ByJump;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.market.journal.MonthTenor;

/**
 * Log implied variance at one tenor, which is linear in the factors (equation 6). It is the tangent
 * of log expected variance, with each slope changed by its wedge, plus the premium's own factors.
 *
 * @param errorVariance of a quote at this tenor
 */
record ImpliedCurve(
    double constant, double[] loadings, double excitationLoading, double errorVariance) {
  /** Beyond these tenors the wedge is held flat. */
  private static final double MIN_DAYS = 5;

  private static final double MAX_DAYS = 730;

  static double sessionsIn(double days) {
    return days * Units.SESSIONS_PER_YEAR / Units.DAYS_PER_YEAR;
  }

  static ImpliedCurve of(Parameters values, Dynamics dynamics, double days) {
    Tangent tangent = Tangent.of(dynamics, days);
    double[] loadings = tangent.loadings().clone();
    loadings[Slot.FAST] *= 1 + values.get("wedge_fast");
    loadings[Slot.MEDIUM] *= 1 + values.get("wedge_medium");
    loadings[Slot.LEVEL] *= 1 + values.get("wedge_level");
    loadings[Slot.PREMIUM] /= Tangent.of(dynamics, MonthTenor.DAYS).loadings()[Slot.PREMIUM];
    loadings[Slot.PREMIUM_LEVEL] = 1;
    loadings[Slot.LEVERAGE] = values.get("wedge_leverage");
    double logTenor =
        PortableMath.log(Math.max(MIN_DAYS, Math.min(MAX_DAYS, days)) / MonthTenor.DAYS);
    boolean isShort = logTenor < 0;
    loadings[isShort ? Slot.SHORT_SLOPE : Slot.SLOPE] = logTenor;
    double slope = values.get(isShort ? "wedge_short_slope" : "wedge_slope");
    double onExcitation = tangent.excitationLoading() * (1 + values.get("wedge_excitation"));
    double near = values.get("iv_error");
    double far = values.get(isShort ? "iv_short_error" : "iv_long_error") * logTenor;
    return new ImpliedCurve(
        tangent.logVariance()
            + values.get("wedge_mean")
            + slope * logTenor
            - loadings[Slot.LEVERAGE] * Dynamics.USUAL_LEVERAGE
            - onExcitation * dynamics.usualExcitation(),
        loadings,
        onExcitation,
        near * near + far * far);
  }

  double at(double[] factors, double excitation) {
    double sum = constant + excitationLoading * excitation;
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      sum += loadings[slot] * factors[slot];
    }
    return sum;
  }

  /**
   * Log expected variance and its slopes, at factors of zero and the usual leverage and excitation.
   * The premium factor's slope is the one that it would have as a factor of variance.
   */
  private record Tangent(double logVariance, double[] loadings, double excitationLoading) {
    static Tangent of(Dynamics dynamics, double days) {
      ExpectedGrowth growth = new ExpectedGrowth(dynamics, Dynamics.USUAL_LEVERAGE, 0);
      ByJump diffusion = growth.diffusion();
      ByJump jumps = growth.jumpVariation();
      double persistence = dynamics.session().factors().get(Slot.PREMIUM).persistence();
      double[] loadings = new double[Slot.FACTORS];
      double total = 0;
      double onExcitation = 0;
      double premium = 1;
      for (Ahead one : ExpectedVariance.shares(growth, sessionsIn(days))) {
        double spot = PortableMath.exp(one.logMean());
        double chance = one.intensity() * Units.SESSION;
        double variance = spot * (diffusion.at(chance) + jumps.at(chance));
        total += variance;
        onExcitation +=
            variance * one.excitationLoading()
                + spot * (diffusion.gain() + jumps.gain()) * one.intensitySlope() * Units.SESSION;
        for (int slot = 0; slot <= Slot.MARKET; slot++) {
          loadings[slot] += variance * one.loadings()[slot];
        }
        loadings[Slot.PREMIUM] += variance * premium;
        premium *= persistence;
      }
      if (!(total > 0 && total < Double.POSITIVE_INFINITY)) {
        throw new InvalidInputException(
            "these parameters give no finite expected variance over " + days + " days");
      }
      for (int slot = 0; slot <= Slot.PREMIUM; slot++) {
        loadings[slot] /= total;
      }
      return new Tangent(PortableMath.log(total), loadings, onExcitation / total);
    }
  }
}

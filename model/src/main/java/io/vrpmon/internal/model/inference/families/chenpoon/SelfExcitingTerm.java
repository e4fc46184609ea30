package io.vrpmon.internal.model.inference.families.chenpoon;

import static io.vrpmon.internal.model.inference.families.chenpoon.Transition.INTENSITY;
import static io.vrpmon.internal.model.inference.families.chenpoon.Transition.VARIANCE;

import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import java.util.List;

/** Equations 11 to 13 of Chen and Poon (2013) as rates, with the jump shares of their figures. */
final class SelfExcitingTerm implements VarianceTerm {
  private final SelfExcitingLaw riskNeutral;
  private final double years;
  private final double[][] underP;
  private final double[][] underQ;
  private final double squaredJumpP;
  private final double squaredJumpQ;
  private final double convexityQ;

  SelfExcitingTerm(SelfExcitingLaw physical, SelfExcitingLaw riskNeutral, double years) {
    this.riskNeutral = riskNeutral;
    this.years = years;
    underP = physical.averages(years);
    underQ = riskNeutral.averages(years);
    squaredJumpP = physical.jumpMoment(2);
    squaredJumpQ = riskNeutral.jumpMoment(2);
    convexityQ = riskNeutral.convexity();
  }

  @Override
  public Rates at(double[] state) {
    double varianceQ = apply(underQ[VARIANCE], state);
    double intensityQ = apply(underQ[INTENSITY], state);
    return new Rates(
        apply(underP[VARIANCE], state),
        squaredJumpP * apply(underP[INTENSITY], state),
        varianceQ,
        squaredJumpQ * intensityQ,
        varianceQ + 2 * convexityQ * intensityQ);
  }

  @Override
  public List<StateFunction> details() {
    List<CumulantLoading> loadings = CumulantLoading.firstThree(riskNeutral, years);
    CumulantLoading second = loadings.get(1);
    CumulantLoading third = loadings.get(2);
    return List.of(
        new StateFunction("cumulant2", x -> second.at(x[VARIANCE], x[INTENSITY])),
        new StateFunction("cumulant3", x -> third.at(x[VARIANCE], x[INTENSITY])),
        new StateFunction("cumulant2_jump_share", x -> second.jumpShare(x[VARIANCE], x[INTENSITY])),
        new StateFunction("cumulant3_jump_share", x -> third.jumpShare(x[VARIANCE], x[INTENSITY])),
        new StateFunction("vrp_jump_share", x -> jumpShare(at(x))));
  }

  /**
   * The jumps' share of the premium. It goes by absolute sizes, so that it stays from 0 to 1 when
   * the two parts differ in sign.
   */
  private static double jumpShare(Rates rates) {
    double jump = Math.abs(rates.jumpP() - rates.jumpQ());
    return jump == 0 ? 0 : jump / (jump + Math.abs(rates.diffusionP() - rates.diffusionQ()));
  }

  private static double apply(double[] loadings, double[] state) {
    return loadings[0] * state[VARIANCE] + loadings[1] * state[INTENSITY] + loadings[2];
  }
}

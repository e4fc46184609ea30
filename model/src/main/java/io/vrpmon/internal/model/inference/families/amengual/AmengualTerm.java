package io.vrpmon.internal.model.inference.families.amengual;

import io.vrpmon.internal.model.inference.contract.StateFunction;
import io.vrpmon.internal.model.inference.contract.VarianceTerm;
import java.util.List;

/**
 * Expected variance over one horizon, with the premium's loadings and split (equation 12).
 *
 * @param jumpVariation the expected sum of squared return jumps in a year. It is the same under
 *     both measures, since jump risk is not priced
 */
record AmengualTerm(
    Level level,
    VarianceLoadings physical,
    VarianceLoadings pricing,
    double jumpVariation,
    double jumpLogContract)
    implements VarianceTerm {

  @Override
  public Rates at(double[] state) {
    double alpha = level.of(state);
    double diffusionQ = pricing.at(state[0], alpha);
    return new Rates(
        physical.at(state[0], alpha),
        jumpVariation,
        diffusionQ,
        jumpVariation,
        diffusionQ + jumpLogContract);
  }

  @Override
  public List<StateFunction> details() {
    VarianceLoadings premium = physical.minus(pricing);
    // Model I's level is constant, so its part of the premium is reported as the long-run part.
    boolean moves = !level.names().isEmpty();
    double levelLoading = moves ? premium.level() : 0;
    double longRun = moves ? premium.longRun() : premium.level() * level.longRun();
    return List.of(
        new StateFunction("swap_loading_spot", state -> pricing.spot()),
        new StateFunction("swap_loading_level", state -> moves ? pricing.level() : 0),
        new StateFunction("vrp_loading_spot", state -> premium.spot()),
        new StateFunction("vrp_loading_level", state -> levelLoading),
        new StateFunction(
            "vrp_loading_long_run", state -> longRun == 0 ? 0 : longRun / level.longRun()),
        new StateFunction("vrp_spot", state -> premium.spot() * state[0]),
        new StateFunction("vrp_level", state -> levelLoading * level.of(state)),
        new StateFunction("vrp_long_run", state -> longRun),
        new StateFunction("vrp_variance_jumps", state -> premium.varianceJumps()));
  }
}

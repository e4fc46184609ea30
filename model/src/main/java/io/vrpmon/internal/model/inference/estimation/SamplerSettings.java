package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.model.core.Checks;
import java.util.List;
import java.util.Map;

/**
 * How a particle sampler runs.
 *
 * @param chains chains run side by side, which is the size of a batch; 0 for the method's default
 * @param effectiveDraws sampling stops when every parameter has this many
 * @param mostLikelihoods sampling also stops after about this many likelihoods. A checkpoint's
 *     fingerprint holds this record's text, so its names are fixed
 * @param tuneParticles whether to choose the number of particles by the likelihood's noise
 * @param fromPrior whether SMC tempers from the prior, and not from a mixture fitted to the
 *     posterior
 * @param earlierDraws posterior draws of an earlier fit, for a warm start; may be empty
 */
public record SamplerSettings(
    int chains,
    int effectiveDraws,
    int mostLikelihoods,
    boolean tuneParticles,
    boolean fromPrior,
    List<Map<String, Double>> earlierDraws) {
  public static final SamplerSettings DEFAULT =
      new SamplerSettings(0, 200, 250_000, true, false, List.of());

  public SamplerSettings {
    Checks.between(chains == 0 ? 4 : chains, 4, 65_536, "the number of chains");
    Checks.between(effectiveDraws, 10, 1_000_000, "the effective sample size");
    Checks.between(mostLikelihoods, 100, 10_000_000, "the limit on likelihoods");
    earlierDraws = List.copyOf(earlierDraws);
  }

  public SamplerSettings withEffort(int effective, int most) {
    return new SamplerSettings(chains, effective, most, tuneParticles, fromPrior, earlierDraws);
  }

  public SamplerSettings warmFrom(List<Map<String, Double>> draws) {
    return new SamplerSettings(
        chains, effectiveDraws, mostLikelihoods, tuneParticles, false, draws);
  }

  public int chainsOr(int usual) {
    return chains == 0 ? usual : chains;
  }
}

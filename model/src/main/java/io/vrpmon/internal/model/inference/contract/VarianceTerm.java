package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import java.util.List;

/**
 * Expected variance over one horizon, as a function of the state. Safe to share between threads.
 */
public interface VarianceTerm {
  /**
   * Annualised averages over the horizon. "Diffusion" is integrated spot variance, its own jumps
   * included; "jump" is the sum of squared return jumps.
   *
   * @param logContract the VIX-style rate, -2 E[log(S / F)] / years under Q
   */
  record Rates(
      double diffusionP, double jumpP, double diffusionQ, double jumpQ, double logContract) {
    public double expectedVariance() {
      return diffusionP + jumpP;
    }

    public double swapRate() {
      return diffusionQ + jumpQ;
    }

    /**
     * The variance risk premium: expected variance under P less that under Q, which is normally
     * negative.
     */
    public double premium() {
      return expectedVariance() - swapRate();
    }

    public double implied(ImpliedVariance.Kind kind) {
      return kind == ImpliedVariance.Kind.SWAP ? swapRate() : logContract;
    }
  }

  Rates at(double[] state);

  /** The premium alone, which a model may find with less work than its parts. */
  default double premium(double[] state) {
    return at(state).premium();
  }

  /**
   * Further figures to publish with the premium, such as loadings, its split by factor and jump
   * shares.
   */
  default List<StateFunction> details() {
    return List.of();
  }
}

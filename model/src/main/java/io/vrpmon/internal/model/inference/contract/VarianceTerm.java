package io.vrpmon.internal.model.inference.contract;

import io.vrpmon.internal.model.market.journal.ImpliedVariance;
import java.util.Arrays;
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

  /** The same for many states, which a model may price faster together. */
  default Rates[] atEach(double[][] states) {
    return Arrays.stream(states).map(this::at).toArray(Rates[]::new);
  }

  /** Their premia alone, which a model may find with less work than the parts. */
  default double[] premia(double[][] states) {
    return Arrays.stream(states).mapToDouble(state -> at(state).premium()).toArray();
  }

  /**
   * Further figures to publish with the premium, such as loadings, its split by factor and jump
   * shares.
   */
  default List<StateFunction> details() {
    return List.of();
  }
}

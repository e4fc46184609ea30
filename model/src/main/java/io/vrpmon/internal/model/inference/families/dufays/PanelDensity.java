package io.vrpmon.internal.model.inference.families.dufays;

import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.inference.pricing.JumpDiffusion;
import io.vrpmon.internal.model.market.journal.OptionPrice;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Equation 15 of Dufays et al. (2022) at any one variance, for the bootstrap filter. Options are
 * priced on a fixed grid of volatilities, a block of nodes at a time as particles reach it, and
 * each pricing error is linear between nodes.
 */
final class PanelDensity {
  /** A quarter of a volatility point, over which a price bends far less than its usual error. */
  private static final double SPACING = 0.0025;

  private static final int BLOCK = 64;

  private final JumpDiffusion law;
  private final double errorVariance;
  private final List<OptionPrice> panel;

  /** Pricing errors by block, then option, then node. Neighbouring blocks share a node. */
  private final Map<Integer, double[][]> blocks = new HashMap<>();

  PanelDensity(JumpDiffusion law, double optionError, List<OptionPrice> panel) {
    this.law = law;
    errorVariance = optionError * optionError;
    this.panel = panel;
  }

  double logDensity(double variance) {
    double position = Math.sqrt(variance) / SPACING;
    int node = (int) position;
    double squares = 0;
    for (double[] errors : blocks.computeIfAbsent(node / BLOCK, this::price)) {
      double below = errors[node % BLOCK];
      double error = below + (position - node) * (errors[node % BLOCK + 1] - below);
      squares += error * error;
    }
    return StandardNormal.logDensity(Math.sqrt(squares / panel.size()), errorVariance);
  }

  private double[][] price(int block) {
    double[] variances =
        IntStream.rangeClosed(block * BLOCK, (block + 1) * BLOCK)
            .mapToDouble(node -> node * SPACING * node * SPACING)
            .toArray();
    return OptionLikelihood.pricingErrors(law, panel, variances);
  }
}

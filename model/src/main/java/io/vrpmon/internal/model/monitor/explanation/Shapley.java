package io.vrpmon.internal.model.monitor.explanation;

import java.util.function.IntToDoubleFunction;

/** Splits the joint effect of several causes among them, in no order (Shapley, 1953). */
final class Shapley {
  private Shapley() {}

  /**
   * What one cause adds to those before it, averaged over all their orders. The values of all
   * causes add up to the effect of all less the effect of none.
   *
   * @param effect of a set of causes, which holds the cause i if bit i is set
   */
  static double value(int cause, int causes, IntToDoubleFunction effect) {
    int own = 1 << cause;
    double sum = 0;
    for (int others = 0; others < 1 << causes; others++) {
      if ((others & own) == 0) {
        double gain = effect.applyAsDouble(others | own) - effect.applyAsDouble(others);
        sum += weight(Integer.bitCount(others), causes) * gain;
      }
    }
    return sum;
  }

  /** The share of orders in which a given k of the other n - 1 come first: k! (n - 1 - k)! / n!. */
  private static double weight(int k, int n) {
    double weight = 1.0 / n;
    for (int i = 1; i <= k; i++) {
      weight *= (double) i / (n - i);
    }
    return weight;
  }
}

package io.vrpmon.internal.model.inference.families.desk;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.desk.Slot;
import java.util.List;

/**
 * The state as users see it in {@code price --state}. It names spot variance, from which the medium
 * factor follows, and the whole intensity. The filters' own layout is {@link Slot}.
 *
 * @param logBaseVariance what the entry {@code market} is measured from
 */
record DeskState(double logBaseVariance, double baseIntensity) {
  static final int VARIANCE = 0;
  static final int INTENSITY = 1;

  /** The last session's date as days since 1970, or {@link #NO_DAY}. Seasons follow from it. */
  static final int DAY = 12;

  static final double NO_DAY = 0;

  static final List<String> NAMES =
      List.of(
          "V",
          "lambda",
          "fast",
          "level",
          "market",
          "premium",
          "premium_level",
          "residual",
          "scale",
          "leverage",
          "slope",
          "short_slope",
          "day");

  /** The factors from {@link Slot#LEVEL} on have the entries after their slots. */
  static int entryOf(int slot) {
    return slot == Slot.FAST ? 2 : slot + 1;
  }

  double[] of(double[] factors, double excitation, double day) {
    double[] state = new double[NAMES.size()];
    write(factors, excitation, state);
    state[DAY] = day;
    return state;
  }

  /** Sets all but the day. */
  void write(double[] factors, double excitation, double[] state) {
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      if (slot != Slot.MEDIUM) {
        state[entryOf(slot)] = factors[slot];
      }
    }
    state[entryOf(Slot.MARKET)] -= logBaseVariance;
    state[VARIANCE] = PortableMath.exp(factors[Slot.MEDIUM] + otherFactors(factors));
    state[INTENSITY] = baseIntensity + excitation;
  }

  double[] factors(double[] state) {
    double[] factors = new double[Slot.FACTORS];
    for (int slot = 0; slot < Slot.FACTORS; slot++) {
      if (slot != Slot.MEDIUM) {
        factors[slot] = state[entryOf(slot)];
      }
    }
    factors[Slot.MARKET] += logBaseVariance;
    factors[Slot.MEDIUM] = PortableMath.log(state[VARIANCE]) - otherFactors(factors);
    return factors;
  }

  double excitation(double[] state) {
    return state[INTENSITY] - baseIntensity;
  }

  private static double otherFactors(double[] factors) {
    return factors[Slot.FAST] + factors[Slot.LEVEL] + factors[Slot.MARKET];
  }
}

package io.vrpmon.internal.kernels;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link PortableMath} over arrays, bit for bit. Load this class only if {@link Simd#enabled}.
 *
 * <p>Each method finishes on a whole vector, so arrays need that much room past {@code end}, where
 * it leaves meaningless values. The two arrays must differ. No vector is passed to or returned from
 * a method, since Java 17 would box it.
 */
public final class VectorMath {
  /** The one species in use: a second would spoil the compiler's type profiles. */
  public static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  private static final long SHIFT_BITS = Double.doubleToRawLongBits(PortableMath.ROUNDING_SHIFT);

  private VectorMath() {}

  /** Sets {@code to[i] = exp(from[i] - offset)}. */
  public static void exp(double[] from, double offset, double[] to, int start, int end) {
    for (int i = start; i < end; i += SPECIES.length()) {
      // Lanes that are out of range compute nonsense, which the last two blends replace.
      DoubleVector x = fromArray(SPECIES, from, i).sub(offset);
      DoubleVector shifted =
          x.fma(
              broadcast(SPECIES, PortableMath.LOG2_E),
              broadcast(SPECIES, PortableMath.ROUNDING_SHIFT));
      DoubleVector n = shifted.sub(PortableMath.ROUNDING_SHIFT);
      DoubleVector r =
          n.fma(
              broadcast(SPECIES, -PortableMath.LN2_LOW),
              n.fma(broadcast(SPECIES, -PortableMath.LN2_HIGH), x));
      DoubleVector p =
          r.fma(broadcast(SPECIES, 1.0 / 6227020800L), broadcast(SPECIES, 1.0 / 479001600))
              .fma(r, broadcast(SPECIES, 1.0 / 39916800))
              .fma(r, broadcast(SPECIES, 1.0 / 3628800))
              .fma(r, broadcast(SPECIES, 1.0 / 362880))
              .fma(r, broadcast(SPECIES, 1.0 / 40320))
              .fma(r, broadcast(SPECIES, 1.0 / 5040))
              .fma(r, broadcast(SPECIES, 1.0 / 720))
              .fma(r, broadcast(SPECIES, 1.0 / 120))
              .fma(r, broadcast(SPECIES, 1.0 / 24))
              .fma(r, broadcast(SPECIES, 1.0 / 6))
              .fma(r, broadcast(SPECIES, 0.5))
              .fma(r, broadcast(SPECIES, 1))
              .fma(r, broadcast(SPECIES, 1));
      LongVector power = shifted.reinterpretAsLongs().add(1023).lanewise(VectorOperators.LSHL, 52);
      p.mul(power.reinterpretAsDoubles())
          .blend(broadcast(SPECIES, 0), x.lt(PortableMath.MIN_EXPONENT))
          .blend(
              broadcast(SPECIES, Double.POSITIVE_INFINITY),
              broadcast(SPECIES, PortableMath.MAX_EXPONENT).lt(x))
          .intoArray(to, i);
    }
  }

  /** Sets {@code to[i] = log(from[i])}. */
  public static void log(double[] from, double[] to, int start, int end) {
    for (int i = start; i < end; i += SPECIES.length()) {
      LongVector bits = fromArray(SPECIES, from, i).reinterpretAsLongs();
      LongVector exponent =
          bits.sub(PortableMath.SQRT_HALF_BITS).lanewise(VectorOperators.ASHR, 52);
      DoubleVector m = bits.sub(exponent.lanewise(VectorOperators.LSHL, 52)).reinterpretAsDoubles();
      DoubleVector s = m.sub(1).div(m.add(1));
      DoubleVector z = s.mul(s);
      DoubleVector p =
          z.fma(broadcast(SPECIES, 2.0 / 19), broadcast(SPECIES, 2.0 / 17))
              .fma(z, broadcast(SPECIES, 2.0 / 15))
              .fma(z, broadcast(SPECIES, 2.0 / 13))
              .fma(z, broadcast(SPECIES, 2.0 / 11))
              .fma(z, broadcast(SPECIES, 2.0 / 9))
              .fma(z, broadcast(SPECIES, 2.0 / 7))
              .fma(z, broadcast(SPECIES, 2.0 / 5))
              .fma(z, broadcast(SPECIES, 2.0 / 3));
      DoubleVector n =
          exponent.add(SHIFT_BITS).reinterpretAsDoubles().sub(PortableMath.ROUNDING_SHIFT);
      n.fma(
              broadcast(SPECIES, PortableMath.LN2_HIGH),
              s.fma(broadcast(SPECIES, 2), s.mul(z).fma(p, n.mul(PortableMath.LN2_LOW))))
          .intoArray(to, i);
    }
    for (int i = start; i < end; i++) {
      if (!(from[i] >= Double.MIN_NORMAL && from[i] <= Double.MAX_VALUE)) {
        to[i] = PortableMath.log(from[i]);
      }
    }
  }
}

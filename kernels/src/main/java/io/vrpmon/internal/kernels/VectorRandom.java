package io.vrpmon.internal.kernels;

import static io.vrpmon.internal.kernels.VectorMath.SPECIES;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.stream.LongStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link RandomStream#normal} on the Vector API, bit for bit. */
final class VectorRandom {
  private static final VectorSpecies<Long> LONGS = SPECIES.withLanes(long.class);
  private static final long ONE_BITS = Double.doubleToRawLongBits(1);
  private static final long[] STEPS =
      LongStream.rangeClosed(1, LONGS.length())
          .map(lane -> lane * RandomStream.GOLDEN_GAMMA)
          .toArray();

  /** Draws are made a block at a time, so that the few in the tails can be listed in one long. */
  private static final int BLOCK = Long.SIZE;

  private VectorRandom() {}

  /** Draws the normals that follow the counter, in whole blocks, and returns how many. */
  static int normals(long counter, double[] to, int count) {
    int end = count - count % BLOCK;
    for (int start = 0; start < end; start += BLOCK) {
      uniforms(counter, to, start);
      long tails = 0;
      for (int i = 0; i < BLOCK; i++) {
        // The tails are found by sign bits, since a branch here would be mispredicted for one draw
        // in twenty.
        long low = Double.doubleToRawLongBits(to[start + i] - StandardNormal.CENTRAL_LIMIT);
        long high = Double.doubleToRawLongBits(1 - StandardNormal.CENTRAL_LIMIT - to[start + i]);
        tails |= (low | high) >>> 63 << i;
      }
      centralQuantiles(to, start);
      for (; tails != 0; tails &= tails - 1) {
        int i = start + Long.numberOfTrailingZeros(tails);
        to[i] = new RandomStream(counter + i * RandomStream.GOLDEN_GAMMA).normal();
      }
    }
    return end;
  }

  private static void uniforms(long counter, double[] to, int start) {
    for (int i = start; i < start + BLOCK; i += LONGS.length()) {
      LongVector z =
          LongVector.fromArray(LONGS, STEPS, 0).add(counter + i * RandomStream.GOLDEN_GAMMA);
      z = z.lanewise(XOR, z.lanewise(LSHR, 30)).mul(0xbf58476d1ce4e5b9L);
      z = z.lanewise(XOR, z.lanewise(LSHR, 27)).mul(0x94d049bb133111ebL);
      z = z.lanewise(XOR, z.lanewise(LSHR, 31));
      // The top 52 bits as a number from 1 to 2; the subtraction is exact.
      z.lanewise(LSHR, 12).or(ONE_BITS).reinterpretAsDoubles().sub(1 - 0x1p-53).intoArray(to, i);
    }
  }

  private static void centralQuantiles(double[] values, int start) {
    for (int i = start; i < start + BLOCK; i += SPECIES.length()) {
      DoubleVector q = DoubleVector.fromArray(SPECIES, values, i).sub(0.5);
      DoubleVector r = q.mul(q);
      DoubleVector numerator =
          r.mul(-39.69683028665376)
              .add(220.9460984245205)
              .mul(r)
              .sub(275.9285104469687)
              .mul(r)
              .add(138.357751867269)
              .mul(r)
              .sub(30.66479806614716)
              .mul(r)
              .add(2.506628277459239);
      DoubleVector denominator =
          r.mul(-54.47609879822406)
              .add(161.5858368580409)
              .mul(r)
              .sub(155.6989798598866)
              .mul(r)
              .add(66.80131188771972)
              .mul(r)
              .sub(13.28068155288572)
              .mul(r)
              .add(1);
      q.mul(numerator).div(denominator).intoArray(values, i);
    }
  }
}

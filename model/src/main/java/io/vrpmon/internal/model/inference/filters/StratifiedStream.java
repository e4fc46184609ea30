package io.vrpmon.internal.model.inference.filters;

import io.vrpmon.internal.kernels.RandomStream;
import java.util.Arrays;
import org.hipparchus.random.SobolSequenceGenerator;

/**
 * Random numbers for one step of many paths. Each path's own draws are independent and uniform, but
 * the n-th draws of neighbouring paths are spread evenly: they are Sobol's points under a random
 * digital shift. Rare events are tried more often than they happen, and {@link #weight} undoes
 * that.
 */
public final class StratifiedStream extends RandomStream {
  /** Draws after this many in one path's step are plain random numbers. */
  private static final int DIMENSIONS = 24;

  private static final int POINTS = 1024;
  private static final long[] SOBOL = sobol();

  private final long[] shifts = new long[DIMENSIONS];
  private double oversampling;
  private long block;
  private int point;
  private int dimension;
  private double weight = 1;

  public StratifiedStream(long key) {
    super(key);
  }

  /** Each coordinate as a 64-bit binary fraction, by point and then dimension. */
  private static long[] sobol() {
    SobolSequenceGenerator generator = new SobolSequenceGenerator(DIMENSIONS);
    long[] bits = new long[POINTS * DIMENSIONS];
    for (int at = 0; at < bits.length; ) {
      for (double coordinate : generator.nextVector()) {
        bits[at++] = (long) (coordinate * 0x1p32) << 32;
      }
    }
    return bits;
  }

  /**
   * Begins a step.
   *
   * @param oversampling an event of probability p is tried with this times the root of p, if that
   *     is more; from 0 to 1
   */
  public void beginStep(double oversampling) {
    this.oversampling = oversampling;
    Arrays.setAll(shifts, d -> super.bits());
  }

  /** Ranks in random order, for paths that have no order of their own. */
  public int[] shuffledRanks(int count) {
    RandomStream plain = new RandomStream(super.bits());
    int[] ranks = new int[count];
    for (int i = 0; i < count; i++) {
      int other = plain.below(i + 1);
      ranks[i] = ranks[other];
      ranks[other] = i;
    }
    return ranks;
  }

  /**
   * Begins the draws of the path of this rank. Ranks must change from step to step, by sorting or
   * shuffling: two paths that kept theirs would draw alike at every step.
   */
  public void beginPath(int rank) {
    point = rank % POINTS * DIMENSIONS;
    // Each further block of paths repeats the points under another shift.
    block = rank < POINTS ? 0 : derive(shifts[0], rank / POINTS);
    dimension = 0;
    weight = 1;
  }

  /** The probability of this path's events over that with which they were tried. */
  public double weight() {
    return weight;
  }

  @Override
  public long bits() {
    if (dimension == DIMENSIONS) {
      return super.bits();
    }
    long shift = shifts[dimension] ^ Long.rotateLeft(block, 5 * dimension);
    return SOBOL[point + dimension++] ^ shift;
  }

  @Override
  public boolean occurs(double chance) {
    double tried = Math.max(chance, oversampling * Math.sqrt(chance));
    boolean happens = uniform() < tried;
    if (tried > chance) {
      weight *= happens ? chance / tried : (1 - chance) / (1 - tried);
    }
    return happens;
  }
}

package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import java.util.Arrays;

/**
 * Random numbers for one session of many paths. Each path's own draws are independent, but the
 * first few of neighbouring paths are spread evenly: they are a lattice under a random shift.
 *
 * <p>A normal draw is looked up, and the draws of all paths are one run of a table. It is one of
 * 8,192 equally likely quantiles, so it lies within 3.9 of zero. That is ample for a forecast's
 * quantiles, and no good for a filter, which must explain any crash.
 */
final class LatticeStream extends RandomStream {
  /** So many sessions in a row have lattices of their own. Then the paths need a new order. */
  static final int PHASES = 2;

  private static final int STRATIFIED_DRAWS = 6;

  /** Draws after this many in one path's session are plain random numbers. */
  private static final int TABLED_DRAWS = 64;

  /** Widened by this, a normal draw is beyond 2.3 five times as often. */
  private static final double WIDENING = 1.4;

  private static final int LEVEL_BITS = 13;
  private static final int LEVELS = 1 << LEVEL_BITS;

  /**
   * Each lattice's step from one path to the next, in levels, by phase and then by draw. They were
   * found one at a time, each the odd number that makes the worst-case error of 448 points least
   * (Sloan, Kuo and Joe, 2002).
   */
  private static final int[] STEPS = {
    3127, 4005, 2855, 609, 2139, 3533, 2285, 1281, 1737, 679, 3693, 2395
  };

  /** The normal quantiles in the order of each lattice, and last in a random order. */
  private static final double[][] NORMALS = normals();

  private final RandomStream plain;
  private final long[] shifts = new long[TABLED_DRAWS];
  private int shifted;
  private int firstLattice;
  private double oversampling;
  private boolean isWidened;
  private double[] weights = {};
  private int path;
  private int draw;

  LatticeStream(long key) {
    super(key);
    plain = new RandomStream(key);
  }

  private static double[][] normals() {
    double[] quantiles = new double[LEVELS];
    Arrays.setAll(quantiles, i -> StandardNormal.quantile((i + 0.5) / LEVELS));
    double squares = 0;
    for (double quantile : quantiles) {
      squares += quantile * quantile;
    }
    double scale = Math.sqrt(LEVELS / squares);
    double[][] tables = new double[STEPS.length + 1][LEVELS];
    double[] shuffled = tables[STEPS.length];
    RandomStream random = new RandomStream(0);
    for (int i = 0; i < LEVELS; i++) {
      for (int lattice = 0; lattice < STEPS.length; lattice++) {
        // An odd step visits every quantile once.
        tables[lattice][i] = scale * quantiles[i * STEPS[lattice] % LEVELS];
      }
      int other = random.below(i + 1);
      shuffled[i] = shuffled[other];
      shuffled[other] = scale * quantiles[i];
    }
    return tables;
  }

  private static int level(long fraction) {
    return (int) (fraction >>> (Long.SIZE - LEVEL_BITS));
  }

  /**
   * Begins a session.
   *
   * @param phase the sessions since the paths were last put in order, under {@link #PHASES}
   * @param oversampling an event of probability p is tried with this times the root of p, if that
   *     is more; from 0 to 1
   * @param weights the paths' weights, which are changed to undo the oversampling
   */
  void beginSession(int phase, double oversampling, double[] weights) {
    firstLattice = phase * STRATIFIED_DRAWS;
    shifted = 0;
    this.oversampling = oversampling;
    this.weights = weights;
    isWidened = false;
  }

  /** For this session, also tries large values of the first draw more often, if it is normal. */
  void widenFirstDraw() {
    isWidened = true;
  }

  /** Goes to one path's draw of this number. */
  void moveTo(int path, int draw) {
    this.path = path;
    this.draw = draw;
  }

  private long shift(int number) {
    while (shifted <= number) {
      shifts[shifted++] = plain.bits();
    }
    return shifts[number];
  }

  private double[] table(int number) {
    return NORMALS[number < STRATIFIED_DRAWS ? firstLattice + number : STEPS.length];
  }

  @Override
  public long bits() {
    int number = draw++;
    return number < STRATIFIED_DRAWS
        ? shift(number) + (((long) path * STEPS[firstLattice + number]) << (Long.SIZE - LEVEL_BITS))
        : plain.bits();
  }

  @Override
  public double normal() {
    int number = draw++;
    if (number >= TABLED_DRAWS) {
      return plain.normal();
    }
    double normal = table(number)[(level(shift(number)) + path) & (LEVELS - 1)];
    return number == 0 && isWidened ? widened(normal, path) : normal;
  }

  private double widened(double normal, int of) {
    weights[of] *= WIDENING * PortableMath.exp((1 - WIDENING * WIDENING) * normal * normal / 2);
    return WIDENING * normal;
  }

  @Override
  public void normals(double[] to, int count) {
    for (int i = 0; i < count; i++) {
      to[i] = normal();
    }
  }

  @Override
  public boolean occurs(double chance) {
    double tried = Math.max(chance, oversampling * Math.sqrt(chance));
    boolean happens = uniform() < tried;
    if (tried > chance) {
      weights[path] *= happens ? chance / tried : (1 - chance) / (1 - tried);
    }
    return happens;
  }

  /** The normal draw of this number for each of the first paths. */
  void normalsOfAll(int number, double[] to, int count) {
    copyRun(table(number), shift(number), to, count);
    for (int i = 0; number == 0 && isWidened && i < count; i++) {
      to[i] = widened(to[i], i);
    }
  }

  void uniformsOfAll(int number, double[] to, int count) {
    for (int i = 0; i < count; i++) {
      moveTo(i, number);
      to[i] = uniform();
    }
  }

  void occurOfAll(int number, double[] chances, int count) {
    for (int i = 0; i < count; i++) {
      moveTo(i, number);
      chances[i] = occurs(chances[i]) ? 1 : 0;
    }
  }

  /** A normal draw for each of the first paths that is none of their numbered ones. */
  void otherNormalsOfAll(double[] to, int count) {
    copyRun(NORMALS[STEPS.length], plain.bits(), to, count);
  }

  private static void copyRun(double[] table, long shift, double[] to, int count) {
    for (int done = 0, from = level(shift); done < count; from = 0) {
      int run = Math.min(count - done, LEVELS - from);
      System.arraycopy(table, from, to, done, run);
      done += run;
    }
  }
}

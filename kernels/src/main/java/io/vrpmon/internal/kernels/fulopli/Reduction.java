package io.vrpmon.internal.kernels.fulopli;

import static io.vrpmon.internal.kernels.fulopli.Coefficients.FLOOR;

import io.vrpmon.internal.kernels.RandomStream;

/**
 * Brings a step's branches back to a bounded number of particles: equations F19 to F21 of {@code
 * docs/models/fulop-li-filter.md}.
 *
 * <p>Branches in one cell of a randomly shifted grid, which is finer than a branch's own spread,
 * merge into one Gaussian with their moments. Heavy cells then keep their weights, and light ones
 * are resampled without bias (Fearnhead and Clifford, 2003). An unlikely jump thus lives on at its
 * true weight until later quotes settle it. More particles make the grid finer and the threshold
 * lower.
 */
final class Reduction {
  /** A Gaussian's variance is at least this share of its squared mean. */
  private static final double MIN_DISPERSION = 1e-10;

  /**
   * Cells are this many times wider in variance than in intensity, because an error in the variance
   * fades within days.
   */
  private static final double VARIANCE_WIDTH = 3;

  /** A branch that weighs less than this share of the resampling threshold is dropped. */
  private static final double NEGLIGIBLE = 1e-3;

  /** This offset keeps cell numbers positive, so that a cast rounds them down. */
  private static final double MIDDLE_CELL = 1 << 30;

  private final Resolution resolution;
  private final Gaussians cells;
  private final long[] cellKey;
  private final int[] cellSlot;

  /**
   * A hash table with linear probing. A slot holds a cell's index plus one, or zero if it is free.
   */
  private final int[] slots;

  private double originV;
  private double originL;
  private double slopeOnL;
  private double cellsPerV;
  private double cellsPerL;
  private double offsetV;
  private double offsetL;

  Reduction(int limit, int jumpNodes) {
    resolution = Resolution.of(limit, jumpNodes);
    int capacity = resolution.capacity();
    cells = new Gaussians(capacity);
    cellKey = new long[capacity];
    cellSlot = new int[capacity];
    slots = new int[Integer.highestOneBit(capacity) * 4];
  }

  /**
   * Reduces branches whose weights sum to {@code total}, on a grid scaled to the reference branch.
   */
  void reduce(Branches branches, int reference, double total, long key, Gaussians to) {
    Gaussians p = branches.posterior;
    RandomStream random = new RandomStream(key);
    placeGrid(p, reference, random.uniform(), random.uniform());
    double uniform = random.uniform();
    merge(branches, 1 / total);
    resample(to, uniform);
  }

  /**
   * F20: lays the grid along the axes of branch i, which are the intensity and the variance given
   * the intensity.
   */
  private void placeGrid(Gaussians p, int i, double uniformV, double uniformL) {
    originV = p.v[i];
    originL = p.l[i];
    slopeOnL = p.pvl[i] / p.pll[i];
    double conditionalVariance =
        Math.max(p.pvv[i] - slopeOnL * p.pvl[i], MIN_DISPERSION * p.pvv[i]);
    cellsPerV = resolution.cellsPerSd() / VARIANCE_WIDTH / Math.sqrt(conditionalVariance);
    cellsPerL = resolution.cellsPerSd() / Math.sqrt(p.pll[i]);
    offsetV = MIDDLE_CELL + uniformV;
    offsetL = MIDDLE_CELL + uniformL;
  }

  /** Adds each branch to its cell. Jump branches are the second half, and only they may split. */
  private void merge(Branches b, double scale) {
    Gaussians p = b.posterior;
    double negligible = resolution.threshold() * NEGLIGIBLE;
    int spareCells = resolution.capacity() - p.size;
    int extraCells = resolution.nodes().length - 1;
    cells.size = 0;
    for (int i = 0; i < p.size; i++) {
      double weight = p.weight[i] * scale;
      if (weight < negligible) {
        continue;
      }
      if (2 * i >= p.size
          && Math.abs(b.nodeSpacingV[i]) * cellsPerV > 1
          && spareCells >= extraCells) {
        spareCells -= extraCells;
        addNodes(weight, p, i, b.nodeSpacingV[i], b.nodeSpacingL[i]);
      } else {
        add(weight, p.v[i] - originV, p.l[i] - originL, p.pvv[i], p.pvl[i], p.pll[i]);
      }
    }
  }

  /**
   * F19: splits a branch whose jump size the quotes leave open. The parts keep its mean and
   * covariance, and show its skew.
   */
  private void addNodes(double weight, Gaussians p, int i, double spacingV, double spacingL) {
    double nodeVariance = resolution.nodeVariance();
    for (double node : resolution.nodes()) {
      add(
          weight / resolution.nodes().length,
          p.v[i] - originV + spacingV * node,
          p.l[i] - originL + spacingL * node,
          p.pvv[i] - spacingV * spacingV * nodeVariance,
          p.pvl[i] - spacingV * spacingL * nodeVariance,
          p.pll[i] - spacingL * spacingL * nodeVariance);
    }
  }

  private void add(double weight, double dv, double dl, double pvv, double pvl, double pll) {
    int c =
        cell((int) ((dv - slopeOnL * dl) * cellsPerV + offsetV), (int) (dl * cellsPerL + offsetL));
    cells.weight[c] += weight;
    cells.v[c] += weight * dv;
    cells.l[c] += weight * dl;
    cells.pvv[c] += weight * (dv * dv + pvv);
    cells.pvl[c] += weight * (dv * dl + pvl);
    cells.pll[c] += weight * (dl * dl + pll);
  }

  /**
   * Finds or opens a cell. Cells are numbered as they are first met, so the hash does not affect
   * the result.
   */
  private int cell(int row, int column) {
    long key = (long) row << 32 | Integer.toUnsignedLong(column);
    int mask = slots.length - 1;
    int slot = (row * 0x9e3779b1 + column * 5) & mask;
    for (; slots[slot] != 0; slot = (slot + 1) & mask) {
      if (cellKey[slots[slot] - 1] == key) {
        return slots[slot] - 1;
      }
    }
    int c = cells.size++;
    slots[slot] = c + 1;
    cellKey[c] = key;
    cellSlot[c] = slot;
    cells.clear(c);
    return c;
  }

  /** F21: keeps the heavy cells, and resamples the light ones systematically. */
  private void resample(Gaussians to, double uniform) {
    double minWeight = cells.size > resolution.limit() ? minWeight() : resolution.threshold();
    double untilNextSurvivor = uniform * minWeight;
    int kept = 0;
    for (int c = 0; c < cells.size; c++) {
      slots[cellSlot[c]] = 0;
      double weight = cells.weight[c];
      if (weight < minWeight) {
        untilNextSurvivor -= weight;
        if (untilNextSurvivor >= 0) {
          continue;
        }
        untilNextSurvivor += minWeight;
        weight = minWeight;
      }
      if (kept < resolution.limit()) {
        toParticle(c, weight, to, kept++);
      }
    }
    to.size = kept;
  }

  /**
   * The w_min of F21: the least weight, from the threshold up, at which no more than the limit
   * survive.
   */
  private double minWeight() {
    double minWeight = Double.POSITIVE_INFINITY;
    while (minWeight > resolution.threshold()) {
      int places = resolution.limit();
      double lightWeight = 0;
      for (int c = 0; c < cells.size; c++) {
        if (cells.weight[c] < minWeight) {
          lightWeight += cells.weight[c];
        } else {
          places--;
        }
      }
      if (places <= 0 || !(lightWeight / places < minWeight)) {
        return minWeight;
      }
      minWeight = lightWeight / places;
    }
    return resolution.threshold();
  }

  /** Turns a cell's weighted sums into a Gaussian, and keeps its moments within bounds. */
  private void toParticle(int c, double weight, Gaussians to, int i) {
    double inverse = 1 / cells.weight[c];
    double dv = cells.v[c] * inverse;
    double dl = cells.l[c] * inverse;
    double v = atLeast(originV + dv, FLOOR);
    double l = atLeast(originL + dl, FLOOR);
    double pvv = atLeast(cells.pvv[c] * inverse - dv * dv, MIN_DISPERSION * v * v);
    double pll = atLeast(cells.pll[c] * inverse - dl * dl, MIN_DISPERSION * l * l);
    double pvl = cells.pvl[c] * inverse - dv * dl;
    if (pvv > v * v || pll > l * l) {
      // A Gaussian wider than its mean would earn likelihood from negative states.
      double shrinkV = Math.min(v * v / pvv, 1);
      double shrinkL = Math.min(l * l / pll, 1);
      pvv *= shrinkV;
      pll *= shrinkL;
      pvl *= Math.sqrt(shrinkV * shrinkL);
    }
    if (pvl * pvl > pvv * pll) {
      pvl = Math.copySign(Math.sqrt(pvv * pll), pvl);
    }
    to.weight[i] = weight;
    to.v[i] = v;
    to.l[i] = l;
    to.pvv[i] = pvv;
    to.pvl[i] = pvl;
    to.pll[i] = pll;
  }

  /** This compiles to one well-predicted branch, where Math.max takes half a dozen instructions. */
  private static double atLeast(double value, double floor) {
    return value < floor ? floor : value;
  }
}

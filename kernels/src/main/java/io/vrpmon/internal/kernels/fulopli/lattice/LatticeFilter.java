package io.vrpmon.internal.kernels.fulopli.lattice;

import static io.vrpmon.internal.kernels.fulopli.Coefficients.FLOOR;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.kernels.SystematicResampler;
import io.vrpmon.internal.kernels.Weights;
import io.vrpmon.internal.kernels.fulopli.BranchKernels;
import io.vrpmon.internal.kernels.fulopli.Coefficients;
import io.vrpmon.internal.kernels.fulopli.Coefficients.Diffusion;
import io.vrpmon.internal.kernels.fulopli.ExactStep;
import io.vrpmon.internal.kernels.fulopli.Quotes;
import io.vrpmon.internal.kernels.fulopli.StartMixture;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The exact filter of the Fulop-Li models. Each session gets a new lattice of states, shifted at
 * random, and every old point passes weight to every new one by the model's own density. The shift
 * makes the likelihood unbiased, and the {@link AxisWalk trapezoid rule} leaves it little noise.
 *
 * <p>A crash is explained by states far out in the day before's tails. Particles drawn by their
 * probability never get there, where a lattice keeps such states at their true, tiny weights.
 */
public final class LatticeFilter {
  /** Points lie this many standard deviations of one step apart. */
  private static final double SPACING = 1.15;

  /** A step finer than this share of the state is drawn, since its lattice would be too large. */
  private static final double MIN_RELATIVE_SPACING = 0.004;

  /** Points lie no more than about this share of the state apart. */
  private static final double MAX_RELATIVE_SPACING = 0.4;

  /** Spacings are taken at the state plus this share of its mean, so they do not vanish at zero. */
  private static final double OFFSET_SHARE = 0.02;

  /** A lattice that holds weights down to exp(-depth) has about this many points for each unit. */
  private static final double POINTS_PER_DEPTH = 32;

  private static final double MIN_DEPTH = 20;
  private static final double MAX_DEPTH = 300;
  private static final int MAX_ROWS_EACH_WAY = 2000;

  /** The start's lattice spans this many standard deviations each way. */
  private static final double START_SDS = 8;

  private final Coefficients model;
  private final int limit;
  private final double depth;
  private final Points points = new Points();
  private final VarianceLanding variances;
  private double jumpProbability;
  private double effectiveSize;
  private double[] relativeSpacings = {0, 0};

  /** A filter with no points yet, which will keep at most {@code limit}. */
  public LatticeFilter(Coefficients model, int limit) {
    this.model = model;
    this.limit = limit;
    depth = Math.max(MIN_DEPTH, Math.min(MAX_DEPTH, limit / POINTS_PER_DEPTH));
    variances = new VarianceLanding(model);
  }

  public boolean isEmpty() {
    return points.size == 0;
  }

  /** Starts from independent lognormal factors with these means. */
  public void start(double variance, double intensity, RandomStream random) {
    double sd = Math.sqrt(StartMixture.LOG_VARIANCE);
    int side = 2 * (int) Math.sqrt(Math.max(limit, 1024));
    double spacing = 2 * START_SDS / side;
    double firstV = random.uniform() * spacing - START_SDS;
    double firstL = random.uniform() * spacing - START_SDS;
    points.size = 0;
    for (int column = 0; column < side; column++) {
      for (int row = 0; row < side; row++) {
        double zv = firstV + row * spacing;
        double zl = firstL + column * spacing;
        points.add(
            variance * PortableMath.exp(sd * (zv - sd / 2)),
            intensity * PortableMath.exp(sd * (zl - sd / 2)),
            StandardNormal.density(zv) * StandardNormal.density(zl) * spacing * spacing);
      }
    }
  }

  /**
   * Moves to the end of a step, and weighs its data.
   *
   * @param logReturn NaN if missing
   * @return the log density of the data; negative infinity if none is left, in which case the
   *     filter is empty
   */
  public double step(double years, double logReturn, Quotes quotes, RandomStream random) {
    variances.from(points, years, logReturn);
    Session session = new Session(years, quotes, random);
    double logDensity =
        session.weigh(random.uniform())
            ? session.keep(random.uniform())
            : stepParticles(years, logReturn, quotes, random);
    if (!Double.isFinite(logDensity) || isEmpty()) {
      points.size = 0;
      return Double.NEGATIVE_INFINITY;
    }
    return Double.isNaN(logReturn) && quotes.isEmpty() ? 0 : logDensity;
  }

  /** The probability that the last step held a jump. */
  public double jumpProbability() {
    return jumpProbability;
  }

  /** What the last step's return would leave of as many equally weighted particles as the limit. */
  public double effectiveSize() {
    return Math.max(1, Math.min(limit, effectiveSize));
  }

  /**
   * A copy of the state: the points' variances, intensities and weights, and then the lattice's two
   * spacings as shares of the state.
   */
  public double[][] state() {
    return new double[][] {
      Arrays.copyOf(points.v, points.size),
      Arrays.copyOf(points.l, points.size),
      Arrays.copyOf(points.weight, points.size),
      relativeSpacings.clone()
    };
  }

  /** Replaces the state by one that {@link #state} gave. */
  public void setState(double[][] state) {
    points.size = 0;
    for (int i = 0; i < state[0].length; i++) {
      points.add(state[0][i], state[1][i], state[2][i]);
    }
    relativeSpacings = state[3].clone();
  }

  /** Where the variance's step is too narrow for a lattice, the points move as particles do. */
  private double stepParticles(double years, double logReturn, Quotes quotes, RandomStream random) {
    double total = 0;
    for (int i = 0; i < points.size; i++) {
      total += points.weight[i];
    }
    double[] chances = new double[points.size];
    for (int i = 0; i < chances.length; i++) {
      chances[i] = points.weight[i] / total;
    }
    int[] parents = new int[limit];
    SystematicResampler.resample(chances, chances.length, random.uniform(), parents);
    double[][] states = {
      Arrays.stream(parents).mapToDouble(i -> points.v[i]).toArray(),
      Arrays.stream(parents).mapToDouble(i -> points.l[i]).toArray()
    };
    double[] weights = new double[limit];
    double[] jumps = new double[limit];
    new ExactStep(model, false).propagate(states, years, logReturn, quotes, random, weights, jumps);
    double logTotal = Weights.normaliseLogs(weights, limit);
    points.size = 0;
    double jumpMass = 0;
    for (int i = 0; i < limit; i++) {
      if (weights[i] > 0) {
        points.add(states[0][i], states[1][i], weights[i]);
        jumpMass += weights[i] * jumps[i];
      }
    }
    jumpProbability = Math.min(1, jumpMass);
    effectiveSize = Weights.effectiveSize(weights, limit);
    relativeSpacings = new double[] {0, 0};
    return logTotal + PortableMath.log(total / limit);
  }

  /** One session's lattice, weighed a row at a time from the likeliest variances outwards. */
  private final class Session {
    private final double years;
    private final Quotes quotes;
    private final int[] columnStarts = points.columnStarts();
    private final double meanV = points.mean(points.v);
    private final double meanL = points.mean(points.l);
    private final double floorScale = model.variance().scale(FLOOR);
    private final double errorPrecision = 1 / (model.measurementSd() * model.measurementSd());
    private final double predicted = Math.max(variances.centre(), OFFSET_SHARE * meanV);
    private final double quoted;
    private final IntensityLanding intensities;
    private final LatticeRows rows;
    private final double[] masses = new double[2 * (columnStarts.length - 1)];
    private final double[] jumped;
    private final double[] fit;

    Session(double years, Quotes quotes, RandomStream random) {
      this.years = years;
      this.quotes = quotes;
      quoted = quotes.isEmpty() ? predicted : Math.max(0, quotes.varianceFitting(meanL));
      intensities =
          new IntensityLanding(model, points, columnStarts, years, this::intensitySpacing, random);
      rows = new LatticeRows(intensities.targets);
      jumped = new double[intensities.targets.length];
      fit = new double[jumped.length + BranchKernels.SLACK];
    }

    /** Returns false if no lattice of a bearable size holds the session's posterior. */
    boolean weigh(double shift) {
      if (!(varianceSpacing(predicted) > MIN_RELATIVE_SPACING * predicted)) {
        return false;
      }
      // A jump can put a second peak at the quotes, with next to nothing between the two.
      DoubleUnaryOperator spacing = this::varianceSpacing;
      return walk(new AxisWalk(spacing, predicted, 1, shift), 1, quoted)
          && walk(new AxisWalk(spacing, predicted, -1, shift), -1, quoted)
          && Double.isFinite(rows.logPeak());
    }

    /** Goes past a variance, and on until the rows are negligible or the floor is reached. */
    private boolean walk(AxisWalk axis, int direction, double past) {
      for (int row = 0; row < MAX_ROWS_EACH_WAY; row++, axis.advance()) {
        double variance = axis.point();
        if (variance > FLOOR) {
          boolean negligible = weighRow(variance, axis.width()) < rows.logPeak() - depth;
          if (negligible && (variance - past) * direction > 0) {
            return true;
          }
        } else if (direction < 0) {
          weighRow(FLOOR, 1);
          return true;
        } else if (Double.isNaN(variance)) {
          return false;
        }
      }
      return false;
    }

    private double weighRow(double variance, double width) {
      double logScale = variances.at(variance, columnStarts, masses) + PortableMath.log(width);
      double[] weights = new double[jumped.length];
      intensities.land(masses, 0, masses.length / 2, weights);
      intensities.land(masses, masses.length / 2, masses.length, jumped);
      quotes.logDensities(variance, intensities.targets, model.measurementSd(), fit);
      logScale += BranchKernels.expBelowLargest(fit, weights.length);
      double jumpMass = 0;
      for (int c = 0; c < weights.length; c++) {
        weights[c] = (weights[c] + jumped[c]) * fit[c];
        jumpMass += jumped[c] * fit[c];
      }
      return rows.add(variance, logScale, weights, jumpMass);
    }

    /**
     * The spacing follows the variance's spread given the day before, the return and the quotes.
     */
    private double varianceSpacing(double variance) {
      Diffusion law = model.variance();
      double positive = Math.max(variance, 0) + FLOOR;
      double level = positive + OFFSET_SHARE * meanV;
      double unitVariance =
          law.volatility()
              * law.volatility()
              * years
              * (1 - model.correlation() * model.correlation());
      double scale = law.scale(level);
      double information = quotes.varianceInformation(level, meanL) * errorPrecision;
      // Near zero the return's density is steep, and the floor's own step lands in a narrow peak.
      double fromZero = MAX_RELATIVE_SPACING * positive;
      double fromPeak = MAX_RELATIVE_SPACING * (positive - law.inflow(years));
      information +=
          1 / (fromZero * fromZero)
              + 1 / (fromPeak * fromPeak + floorScale * floorScale * unitVariance);
      return SPACING / Math.sqrt(1 / (scale * scale * unitVariance) + information);
    }

    private double intensitySpacing(double intensity) {
      double level = Math.max(intensity, 0) + OFFSET_SHARE * meanL;
      double sd = model.intensity().volatility() * model.intensity().scale(level);
      double fromZero = MAX_RELATIVE_SPACING * level;
      double information =
          quotes.intensityInformation(Math.min(predicted, quoted), level) * errorPrecision
              + 1 / (fromZero * fromZero);
      return Math.max(
          SPACING / Math.sqrt(1 / (sd * sd * years) + information), MIN_RELATIVE_SPACING * level);
    }

    /** Makes the lattice the filter's state, and returns the session's log density. */
    double keep(double uniform) {
      double logDensity = rows.normalise();
      jumpProbability = rows.jumpProbability();
      effectiveSize = limit * variances.effectiveShare();
      rows.select(limit, PortableMath.exp(-depth), uniform, points);
      double v = points.mean(points.v);
      double l = points.mean(points.l);
      relativeSpacings = new double[] {varianceSpacing(v) / v, intensitySpacing(l) / l};
      return logDensity;
    }
  }
}

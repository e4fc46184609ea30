package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.Rows;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.PathBatch;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/**
 * Weighted futures of one model, independent of every other group's. Three devices steady the tails
 * and leave every probability unbiased:
 *
 * <ol>
 *   <li>Every second session the paths are sorted by how bad they look, and neighbours get evenly
 *       spread random numbers (array-RQMC; L'Ecuyer, Lecot and Tuffin, 2008).
 *   <li>Paths near either end of that order are split, and those in the middle thinned.
 *   <li>Jumps, and large moves in the first session, are tried more often than they happen.
 * </ol>
 *
 * <p>After the first month only the first is used: few paths are left, and over so many sessions
 * the others would add more noise than they remove.
 */
final class PathGroup implements PathBatch {
  /** A jump that happens once a year is tried on 2.5% of the paths each session. */
  private static final double OVERSAMPLING = 0.4;

  /** The tail that matters at the month's end, in standard deviations. */
  private static final double TAIL_DEVIATIONS = 2.2;

  /** How many standard deviations of what is still to come count against a path. */
  private static final double COMING_DEVIATIONS = 1.5;

  /** About how many sessions of squared returns a unit of spot variance foretells. */
  private static final double PERSISTENCE_SESSIONS = 40;

  /** The share of a swap's paths, at either end of their order, that is split. */
  private static final double VARIANCE_TAIL = 0.05;

  private static final Rows ROWS = Rows.fastest();

  private final PricedModel priced;
  private final RealizedScale scale;
  private final LatticeStream draws;
  private final RandomStream plain;
  private final PathSelection selection;
  private final Outcomes outcomes;
  private final int capacity;
  private double[][] scratch = {};
  private PathRows paths;
  private PathRows spare;
  private int elapsed;

  /** How many groups were joined into this one. */
  private int members = 1;

  /** The sessions since the paths were last put in order. */
  private int phase = LatticeStream.PHASES;

  /** The horizon of {@link #aimAtVariance}, or 0 for a forecast of every target. */
  private int varianceHorizon;

  private PathGroup(PricedModel priced, int entries, int capacity, RealizedScale scale, long key) {
    this.priced = priced;
    this.scale = scale;
    this.capacity = capacity;
    draws = new LatticeStream(RandomStream.derive(key, "lattice"));
    plain = new RandomStream(key);
    selection = new PathSelection(capacity);
    outcomes = new Outcomes(capacity);
    paths = new PathRows(entries, capacity);
    spare = new PathRows(entries, capacity);
  }

  /** How many groups these draws of the parameters need, for every replicate to get as many. */
  static int countFor(List<FilteredDraw> draws) {
    return Draws.REPLICATES * ((draws.size() - 1) / Draws.REPLICATES + 1);
  }

  /** One of those groups. Every draw has the same weight over its groups. */
  static PathGroup of(
      List<FilteredDraw> draws, int index, int size, RealizedScale scale, long key) {
    FilteredDraw draw = draws.get(index % draws.size());
    int groups = (countFor(draws) - 1 - index % draws.size()) / draws.size() + 1;
    int entries = draw.cloud().states()[0].length;
    PathGroup group =
        new PathGroup(draw.priced(), entries, size, scale, RandomStream.derive(key, index));
    Model model = draw.priced().model();
    double[][] starts = draw.cloud().resample(size, group.plain.uniform());
    for (int i = 0; i < size; i++) {
      for (int entry = 0; entry < entries; entry++) {
        group.paths.states[entry][i] = starts[i][entry];
      }
      group.outcomes.spotVariance()[i] = model.variance(starts[i]);
    }
    group.paths.size = size;
    Arrays.fill(group.paths.weight, 1.0 / groups / size);
    Arrays.fill(group.paths.replicate, index % Draws.REPLICATES);
    return group;
  }

  /** Goes on with so many paths of each of one model's groups, since short rows waste time. */
  static PathGroup joined(List<PathGroup> groups, int each) {
    PathGroup first = groups.get(0);
    PathGroup all =
        new PathGroup(
            first.priced,
            first.paths.states.length,
            each * groups.size(),
            first.scale,
            first.plain.bits());
    all.elapsed = first.elapsed;
    all.members = groups.size();
    for (PathGroup group : groups) {
      group.select(each);
      all.paths.append(group.paths);
    }
    for (int i = 0; i < all.paths.size; i++) {
      all.outcomes.spotVariance()[i] = all.priced.model().variance(all.paths.state(i));
    }
    return all;
  }

  /** The paths themselves, until the next session. */
  PathRows paths() {
    return paths;
  }

  /** From the first session on, spends the effort on the sum of squared returns up to a horizon. */
  void aimAtVariance(int horizon) {
    varianceHorizon = horizon;
  }

  /** About so many of the states, each with the weight of those that are passed over. */
  Futures.Part someStates(int count) {
    int stride = Math.max(1, paths.size / count);
    int first = plain.below(stride);
    int kept = (paths.size - first + stride - 1) / stride;
    double[][] states = new double[kept][];
    double[] weights = new double[kept];
    for (int i = 0; i < kept; i++) {
      states[i] = paths.state(first + i * stride);
      weights[i] = stride * paths.weight[first + i * stride];
    }
    return new Futures.Part(priced, states, weights, (byte) paths.replicate[0]);
  }

  /**
   * Moves the groups on to a horizon, on idle cores. The first failure is that of moving them in
   * order.
   *
   * @param count the paths of one group in each session, counted from 1; it must not rise
   */
  static void advanceAll(List<PathGroup> groups, int horizon, IntUnaryOperator count) {
    groups.parallelStream().map(group -> group.advanceTo(horizon, count)).toList().stream()
        .flatMap(Optional::stream)
        .findFirst()
        .ifPresent(
            problem -> {
              throw problem;
            });
  }

  private Optional<RuntimeException> advanceTo(int horizon, IntUnaryOperator count) {
    try {
      while (elapsed < horizon) {
        advance(members * count.applyAsInt(elapsed + 1));
      }
      return Optional.empty();
    } catch (RuntimeException problem) {
      return Optional.of(problem);
    }
  }

  private void advance(int count) {
    if (phase == LatticeStream.PHASES || count < paths.size) {
      select(count);
    }
    draws.beginSession(phase++, elapsed < Forecast.MONTH ? OVERSAMPLING : 0, paths.weight);
    if (elapsed == 0 && forecastsEveryTarget()) {
      draws.widenFirstDraw();
    }
    priced.model().advanceAll(this);
    double[] returns = outcomes.logReturn();
    ROWS.addScaled(paths.logReturn, 1, returns, count);
    ROWS.multiply(returns, returns, returns, count);
    ROWS.addScaled(paths.squaredReturns, 1 / Units.SESSION, returns, count);
    if (forecastsEveryTarget()) {
      ROWS.addScaled(paths.quadraticVariation, 1, outcomes.quadraticVariation(), count);
      addRealized(count);
    }
    elapsed++;
  }

  private boolean forecastsEveryTarget() {
    return elapsed < Forecast.MONTH && varianceHorizon == 0;
  }

  /**
   * Where the model has no realized variance, it is quadratic variation with the symbol's noise.
   */
  private void addRealized(int count) {
    double[] realized = outcomes.realizedVariance();
    if (Double.isNaN(realized[0]) || !scale.hasSeenAny()) {
      double noise = scale.noise();
      double[] logs = scratch(1)[0];
      draws.otherNormalsOfAll(logs, count);
      for (int i = 0; i < count; i++) {
        logs[i] = noise * (logs[i] - noise / 2);
      }
      ROWS.exp(realized, logs, count);
      ROWS.multiply(realized, realized, outcomes.quadraticVariation(), count);
      ROWS.scale(realized, scale.ratio(), realized, count);
    }
    ROWS.addScaled(paths.realizedVariance, 1, realized, count);
  }

  private void select(int count) {
    double[] scores = scratch(1)[0];
    double tail = PathSelection.NO_TAIL;
    if (forecastsEveryTarget()) {
      scoreByLoss(scores);
      // A path that ends in the tail has, by now, gone only part of the way there.
      double deviations = TAIL_DEVIATIONS * Math.sqrt((double) elapsed / Forecast.MONTH);
      tail = elapsed == 0 ? tail : StandardNormal.cdf(-deviations);
    } else {
      scoreByVariance(scores);
      tail = varianceHorizon > 0 && elapsed > 0 ? VARIANCE_TAIL : tail;
    }
    selection.select(paths, scores, tail, plain.uniform(), count, spare);
    PathRows chosen = spare;
    spare = paths;
    paths = chosen;
    phase = 0;
  }

  /** A low quantile of the month's return. */
  private void scoreByLoss(double[] scores) {
    double years = (Forecast.MONTH - elapsed) * Units.SESSION;
    double[] variance = outcomes.spotVariance();
    double[] logReturn = paths.logReturn;
    for (int i = 0, size = paths.size; i < size; i++) {
      scores[i] = logReturn[i] - COMING_DEVIATIONS * Math.sqrt(variance[i] * years);
    }
  }

  /** Less the root of the squared returns so far and to come. */
  private void scoreByVariance(double[] scores) {
    double ahead =
        varianceHorizon == 0
            ? PERSISTENCE_SESSIONS
            : Math.min(PERSISTENCE_SESSIONS, varianceHorizon - elapsed);
    double[] variance = outcomes.spotVariance();
    double[] squares = paths.squaredReturns;
    for (int i = 0, size = paths.size; i < size; i++) {
      scores[i] = -Math.sqrt(squares[i] + ahead * variance[i]);
    }
  }

  @Override
  public int size() {
    return paths.size;
  }

  @Override
  public double[][] states() {
    return paths.states;
  }

  @Override
  public Outcomes outcomes() {
    return outcomes;
  }

  @Override
  public double[][] scratch(int rows) {
    if (scratch.length < rows) {
      scratch = new double[rows][];
      Arrays.setAll(scratch, row -> Rows.row(capacity));
    }
    return scratch;
  }

  @Override
  public RandomStream random(int path) {
    draws.moveTo(path, 0);
    return draws;
  }

  @Override
  public void normals(int draw, double[] to) {
    draws.normalsOfAll(draw, to, paths.size);
  }

  @Override
  public void uniforms(int draw, double[] to) {
    draws.uniformsOfAll(draw, to, paths.size);
  }

  @Override
  public void occur(int draw, double[] chances) {
    draws.occurOfAll(draw, chances, paths.size);
  }
}

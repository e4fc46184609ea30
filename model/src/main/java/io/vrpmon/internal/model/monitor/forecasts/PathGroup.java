package io.vrpmon.internal.model.monitor.forecasts;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.Units;
import io.vrpmon.internal.model.inference.contract.Model;
import io.vrpmon.internal.model.inference.contract.PathBatch;
import io.vrpmon.internal.model.inference.contract.SessionPath;
import io.vrpmon.internal.model.inference.contract.StateCloud;
import io.vrpmon.internal.model.inference.filters.StratifiedStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;

/**
 * Weighted futures of one model, independent of every other group's. Three devices steady the tails
 * and leave every probability unbiased:
 *
 * <ol>
 *   <li>Before each session the paths are sorted by how bad they look, and neighbours get evenly
 *       spread random numbers (array-RQMC; L'Ecuyer, Lecot and Tuffin, 2008).
 *   <li>Paths near either end of that order are split, and those in the middle thinned (Del Moral
 *       and Garnier, 2005).
 *   <li>Jumps are tried more often than they happen.
 * </ol>
 *
 * <p>After the first month only the first is used: few paths are left, and over so many sessions
 * the others would add more noise than they remove.
 */
final class PathGroup implements PathBatch {
  /** A jump that happens once a year is tried on 2.5% of the paths each session. */
  private static final double OVERSAMPLING = 0.4;

  /** The shares of the paths that are given to the worst and to the best futures. */
  private static final double WORST_SHARE = 0.6;

  private static final double BEST_SHARE = 0.1;

  /** The tail that matters at the month's end, in standard deviations. */
  private static final double TAIL_DEVIATIONS = 2.3;

  /** About how many sessions of squared returns a unit of spot variance foretells. */
  private static final double PERSISTENCE_SESSIONS = 40;

  private final Model model;
  private final RealizedScale scale;
  private final StratifiedStream stratified;
  private final RandomStream plain;
  private final SessionPath[] sessions;
  private final double[] scores;
  private final double[] shares;
  private SimulatedPath[] paths;
  private SimulatedPath[] spare;
  private int size;
  private int elapsed;

  /** The horizon of {@link #aimAtVariance}, or 0 for a forecast of every target. */
  private int varianceHorizon;

  /** The path whose draws are being made, or -1. */
  private int drawing = -1;

  PathGroup(Model model, StateCloud cloud, int size, double weight, RealizedScale scale, long key) {
    this.model = model;
    this.scale = scale;
    this.size = size;
    stratified = new StratifiedStream(RandomStream.derive(key, "stratified"));
    plain = new RandomStream(key);
    double[][] starts = cloud.resample(size, plain.uniform());
    paths = new SimulatedPath[size];
    spare = new SimulatedPath[size];
    sessions = new SessionPath[size];
    Arrays.setAll(paths, i -> new SimulatedPath(starts[i], weight / starts.length));
    Arrays.setAll(spare, i -> new SimulatedPath(starts[i], 0));
    Arrays.setAll(sessions, i -> new SessionPath());
    scores = new double[size];
    shares = new double[size];
  }

  /**
   * Copies of the paths at each horizon.
   *
   * @param count the paths to keep in each session, counted from 1; it must not rise
   */
  Map<Integer, List<SimulatedPath>> run(SortedSet<Integer> horizons, IntUnaryOperator count) {
    Map<Integer, List<SimulatedPath>> reached = new TreeMap<>();
    for (int horizon : horizons) {
      while (elapsed < horizon) {
        advance(count.applyAsInt(elapsed + 1));
      }
      reached.put(horizon, Arrays.stream(paths, 0, size).map(SimulatedPath::copy).toList());
    }
    return reached;
  }

  /** How many groups these draws of the parameters need, for every replicate to get as many. */
  static int countFor(List<FilteredDraw> draws) {
    return Draws.REPLICATES * ((draws.size() - 1) / Draws.REPLICATES + 1);
  }

  /** One of those groups. Every draw has the same weight over its groups. */
  static PathGroup of(
      List<FilteredDraw> draws, int group, int size, RealizedScale scale, long key) {
    FilteredDraw draw = draws.get(group % draws.size());
    double share = 1.0 / ((countFor(draws) - 1 - group % draws.size()) / draws.size() + 1);
    return new PathGroup(
        draw.priced().model(), draw.cloud(), size, share, scale, RandomStream.derive(key, group));
  }

  /** From the first session on, spends the effort on the sum of squared returns up to a horizon. */
  void aimAtVariance(int horizon) {
    varianceHorizon = horizon;
  }

  /** Hands over the paths themselves, which may be changed. */
  void forEach(Consumer<SimulatedPath> action) {
    Arrays.stream(paths, 0, size).forEach(action);
  }

  /** Moves on one session with this many paths, which is no more than there were. */
  void advance(int count) {
    boolean firstMonth = elapsed < Forecast.MONTH && varianceHorizon == 0;
    select(count, firstMonth);
    stratified.beginStep(elapsed < Forecast.MONTH ? OVERSAMPLING : 0);
    model.advanceAll(this);
    finishDrawing();
    double noise = scale.noise();
    double ratio = scale.ratio() * PortableMath.exp(-noise * noise / 2);
    for (int i = 0; i < size; i++) {
      SimulatedPath path = paths[i];
      SessionPath session = sessions[i];
      path.logReturn += session.logReturn;
      path.squaredReturns += session.logReturn * session.logReturn / Units.SESSION;
      if (firstMonth) {
        path.quadraticVariation += session.quadraticVariation();
        path.realizedVariance +=
            Double.isNaN(session.realizedVariance) || !scale.hasSeenAny()
                ? ratio * session.quadraticVariation() * PortableMath.exp(noise * plain.normal())
                : session.realizedVariance;
      }
    }
    elapsed++;
  }

  /** Draws the next session's paths from these, worst first, by systematic resampling. */
  private void select(int count, boolean firstMonth) {
    double total = 0;
    for (int i = 0; i < size; i++) {
      scores[i] = firstMonth ? likelyLoss(paths[i]) : likelyVariance(paths[i]);
      total += paths[i].weight;
    }
    int[] order = Ranking.ascending(scores, size);
    // A path that ends in the tail has, by now, gone only part of the way there.
    double tail =
        StandardNormal.cdf(-TAIL_DEVIATIONS * Math.sqrt((double) elapsed / Forecast.MONTH));
    double worse = 0;
    double sum = 0;
    for (int rank = 0; rank < size; rank++) {
      double weight = paths[order[rank]].weight;
      shares[rank] =
          weight * (firstMonth && elapsed > 0 ? effort((worse + weight / 2) / total, tail) : 1);
      worse += weight;
      sum += shares[rank];
    }
    double spacing = sum / count;
    double offset = plain.uniform();
    double reached = shares[0];
    for (int i = 0, rank = 0; i < count; i++) {
      while (reached < (i + offset) * spacing && rank < size - 1) {
        reached += shares[++rank];
      }
      SimulatedPath parent = paths[order[rank]];
      spare[i].becoming(parent, parent.weight * spacing / shares[rank]);
    }
    SimulatedPath[] chosen = spare;
    spare = paths;
    paths = chosen;
    size = count;
  }

  /** Paths for each unit of probability, where this share of all paths looks worse. */
  private static double effort(double worse, double tail) {
    double better = 1 - worse;
    double ends =
        WORST_SHARE / ((worse + tail) * (worse + tail))
            + BEST_SHARE / ((better + tail) * (better + tail));
    return 1 - WORST_SHARE - BEST_SHARE + tail * (1 + tail) * ends;
  }

  /** A low quantile of the month's return. Only the order of the scores matters. */
  private double likelyLoss(SimulatedPath path) {
    double years = (Forecast.MONTH - elapsed) * Units.SESSION;
    return path.logReturn - TAIL_DEVIATIONS * Math.sqrt(model.variance(path.state) * years);
  }

  /** Less the squared returns so far and to come. */
  private double likelyVariance(SimulatedPath path) {
    double ahead =
        varianceHorizon == 0
            ? PERSISTENCE_SESSIONS
            : Math.min(PERSISTENCE_SESSIONS, varianceHorizon - elapsed);
    return -(path.squaredReturns + ahead * model.variance(path.state));
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public double[] state(int path) {
    return paths[path].state;
  }

  @Override
  public SessionPath session(int path) {
    return sessions[path];
  }

  @Override
  public RandomStream random(int path) {
    finishDrawing();
    drawing = path;
    stratified.beginPath(path);
    return stratified;
  }

  private void finishDrawing() {
    if (drawing >= 0) {
      paths[drawing].weight *= stratified.weight();
      drawing = -1;
    }
  }
}

package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.parameters.Prior;
import io.vrpmon.internal.model.inference.paths.LatentPath;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The practical filter's parameter draws. A session that has left the window is remembered by a
 * quadratic in the parameters, with each draw's own score and a curvature, the mean outer product
 * of the scores, that all draws share. This stands in for the sufficient statistics that option
 * prices do not have, and keeps the cost of a session the same however long the history.
 */
public final class RunningPosterior {
  /** The spread about the starting values, as a share of each prior's stride. */
  private static final double STARTING_SPREAD = 0.25;

  private static final double DIFFERENCE = 1e-5;
  private static final int STEPS = 3;
  private static final double TARGET_ACCEPTANCE = 0.3;
  private static final double MIN_REACH = 1e-3;

  private final PathModel start;
  private final List<String> names;
  private final List<Coordinate> coordinates;
  private final double[] origin;

  // A draw's past has the log density pulls . x - x' curvature x / 2, for x its offset from the
  // origin.
  private final double[][] offsets;
  private final double[][] pulls;
  private final double[][] curvature;
  private double reach = 0.1;

  public RunningPosterior(PathModel start, int draws) {
    this.start = start;
    List<ParameterSpec> free = start.parameters().specs().stream().filter(this::isLearned).toList();
    names = free.stream().map(ParameterSpec::name).toList();
    coordinates = free.stream().map(Coordinate::of).toList();
    origin = new double[free.size()];
    offsets = new double[draws][free.size()];
    pulls = new double[draws][free.size()];
    curvature = new double[free.size()][free.size()];
    for (int i = 0; i < origin.length; i++) {
      origin[i] = coordinates.get(i).position(start.parameters().get(names.get(i)));
      double spread = STARTING_SPREAD * coordinates.get(i).stride();
      curvature[i][i] = 1 / (spread * spread);
    }
  }

  /** A value on a bound, such as no jumps, is a restriction and is kept. */
  private boolean isLearned(ParameterSpec spec) {
    double value = start.parameters().get(spec.name());
    Prior prior = spec.prior();
    return prior != null
        && value > Math.max(spec.lower(), prior.lower())
        && value < Math.min(spec.upper(), prior.upper());
  }

  public List<String> names() {
    return names;
  }

  public PathModel modelOf(int draw) {
    return start.with(parameters(offsets[draw]));
  }

  /** The values at the draws' mean on the unconstrained scale. */
  public Parameters mean() {
    double[] mean = Vectors.mean(Arrays.asList(offsets));
    return parameters(possible(mean).isPresent() ? mean : offsets[0]);
  }

  /** Remembers the last of the given sessions, which begin the chains and will not move again. */
  public void absorb(LatentPath[] chains, List<Observation> sessions) {
    double[][] information = new double[origin.length][origin.length];
    for (int g = 0; g < chains.length; g++) {
      double[] score = score(chains[g], offsets[g], sessions);
      Covariance.addOuter(information, 1.0 / chains.length, score);
      pulls[g] = Vectors.plus(pulls[g], 1, score);
    }
    for (int i = 0; i < origin.length; i++) {
      for (int j = 0; j < origin.length; j++) {
        double entry = information[Math.max(i, j)][Math.min(i, j)];
        curvature[i][j] += entry;
        for (int g = 0; g < chains.length; g++) {
          pulls[g][i] += entry * offsets[g][j];
        }
      }
    }
  }

  private double[] score(LatentPath chain, double[] offset, List<Observation> sessions) {
    int last = sessions.size() - 1;
    double centre = chain.under(chain.model(), chain.model().densities(sessions)).logDensity(last);
    double[] score = new double[offset.length];
    for (int i = 0; i < score.length; i++) {
      try {
        double value = coordinates.get(i).value(origin[i] + offset[i] + DIFFERENCE);
        PathModel moved = start.with(chain.model().parameters().with(names.get(i), value));
        score[i] =
            (chain.under(moved, moved.densities(sessions)).logDensity(last) - centre) / DIFFERENCE;
      } catch (InvalidInputException onTheEdge) {
        score[i] = 0;
      }
    }
    return Arrays.stream(score).allMatch(Double::isFinite) ? score : new double[score.length];
  }

  /**
   * Metropolis-Hastings steps on each draw's parameters, given its past and its window. Proposals
   * are reversible for the past's normal density, so only the window enters the ratio.
   */
  public void move(LatentPath[] chains, List<Observation> window, int first, RandomStream random) {
    Covariance precision = new Covariance(curvature);
    double[][] inverseRoot = new double[origin.length][];
    for (int i = 0; i < origin.length; i++) {
      inverseRoot[i] = precision.whiten(ParameterMoves.unit(origin.length, i));
    }
    AcceptanceRate acceptance = new AcceptanceRate();
    double kept = Math.sqrt(1 - reach * reach);
    for (int g = 0; g < chains.length; g++) {
      double[] centre = Vectors.times(1 - kept, precision.whiten(pulls[g]));
      double current = chains[g].logDensity(first);
      for (int step = 0; step < STEPS; step++) {
        double[] white = Vectors.plus(centre, reach, Vectors.normals(origin.length, random));
        double[] offset = Vectors.times(kept, offsets[g]);
        Arrays.setAll(offset, i -> offset[i] + Vectors.dot(inverseRoot[i], white));
        LatentPath chain = chains[g];
        Optional<LatentPath> trial =
            possible(offset).map(model -> chain.under(model, model.densities(window)));
        double proposed = trial.map(path -> path.logDensity(first)).orElse(Double.NaN);
        if (acceptance.decide(AcceptanceRate.chance(proposed - current), random)) {
          chains[g] = trial.orElseThrow();
          offsets[g] = offset;
          current = proposed;
        }
      }
    }
    reach =
        Math.max(
            MIN_REACH,
            Math.min(1, reach * PortableMath.exp(acceptance.rate() - TARGET_ACCEPTANCE)));
  }

  private Optional<PathModel> possible(double[] offset) {
    try {
      return Optional.of(start.with(parameters(offset))).filter(PathModel::isAdmissible);
    } catch (InvalidInputException impossibleTogether) {
      return Optional.empty();
    }
  }

  private Parameters parameters(double[] offset) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (int i = 0; i < offset.length; i++) {
      // The round trip through the unconstrained scale could change a starting value's last bit.
      if (offset[i] != 0) {
        values.put(names.get(i), coordinates.get(i).value(origin[i] + offset[i]));
      }
    }
    return start.parameters().with(values);
  }

  public void save(StateWriter out) {
    out.writeDouble(reach);
    Stream.of(offsets, pulls, curvature).flatMap(Arrays::stream).forEach(out::writeDoubles);
  }

  public void restore(StateReader in) {
    reach = in.readDouble();
    for (double[][] rows : List.of(offsets, pulls, curvature)) {
      Arrays.setAll(rows, i -> in.readDoubles());
    }
  }
}

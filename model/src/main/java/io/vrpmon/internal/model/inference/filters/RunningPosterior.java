package io.vrpmon.internal.model.inference.filters;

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
import io.vrpmon.internal.model.inference.sampling.AcceptanceRate;
import io.vrpmon.internal.model.inference.sampling.Coordinate;
import io.vrpmon.internal.model.inference.sampling.Covariance;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The practical filter's parameter draws. The filter needs sufficient statistics for the sessions
 * that have left its window, and option prices have none. Each such session is instead summed up by
 * a quadratic in the parameters: its slope is the draw's own score, and its curvature, which all
 * draws share, is the mean outer product of the scores. So a session costs the same however long
 * the history.
 */
public final class RunningPosterior {
  /**
   * The first draws' standard deviation about the starting values, as a share of each parameter's
   * longest step.
   */
  private static final double STARTING_SPREAD = 0.25;

  private static final double FINITE_DIFFERENCE = 1e-5;
  private static final int STEPS = 3;
  private static final double TARGET_ACCEPTANCE = 0.3;
  private static final double MIN_STEP_SIZE = 1e-3;

  private final PathModel start;
  private final List<String> names;
  private final List<Coordinate> coordinates;
  private final double[] origin;

  // For a draw at offset x from the origin, the sessions before the window have the log density
  // linearTerms . x - x' precisionMatrix x / 2.
  private final double[][] offsets;
  private final double[][] linearTerms;
  private final double[][] precisionMatrix;
  private double stepSize = 0.1;

  /**
   * Starts from the calibrated draws, or if there are none, from a wide density about the model.
   */
  public RunningPosterior(PathModel start, int draws, List<Parameters> calibrated) {
    this.start = start;
    List<ParameterSpec> free =
        start.parameters().specs().stream()
            .filter(this::isLearned)
            .filter(spec -> calibrated.isEmpty() || varies(spec.name(), calibrated))
            .toList();
    names = free.stream().map(ParameterSpec::name).toList();
    coordinates = free.stream().map(Coordinate::of).toList();
    origin = new double[free.size()];
    offsets = new double[draws][free.size()];
    linearTerms = new double[draws][free.size()];
    precisionMatrix = new double[free.size()][free.size()];
    for (int i = 0; i < origin.length; i++) {
      origin[i] = coordinates.get(i).position(start.parameters().get(names.get(i)));
      double spread = STARTING_SPREAD * coordinates.get(i).maxStep();
      precisionMatrix[i][i] = 1 / (spread * spread);
    }
    if (!calibrated.isEmpty() && !free.isEmpty()) {
      startFrom(calibrated.stream().map(this::offsetOf).toList());
    }
  }

  /** A parameter that the calibration held fixed stays fixed. */
  private static boolean varies(String name, List<Parameters> draws) {
    return draws.stream().mapToDouble(draw -> draw.get(name)).distinct().count() > 1;
  }

  private double[] offsetOf(Parameters values) {
    double[] offset = new double[origin.length];
    Arrays.setAll(offset, i -> coordinates.get(i).position(values.get(names.get(i))) - origin[i]);
    return offset;
  }

  /** The sessions that the calibration saw are summed up by the normal density of its draws. */
  private void startFrom(List<double[]> calibrated) {
    double[] mean = Vectors.mean(calibrated);
    double[][] scatter = new double[mean.length][mean.length];
    calibrated.forEach(
        draw ->
            Covariance.addOuter(scatter, 1.0 / calibrated.size(), Vectors.plus(draw, -1, mean)));
    // A few draws leave some directions with next to no spread, which this gives back.
    double share = mean.length / (double) calibrated.size();
    for (int i = 0; i < mean.length; i++) {
      scatter[i][i] *= 1 + Math.min(1, share * share * share);
    }
    Covariance covariance = new Covariance(scatter);
    Arrays.setAll(precisionMatrix, i -> covariance.solve(Vectors.unit(mean.length, i)));
    double[] linear = covariance.solve(mean);
    for (int g = 0; g < offsets.length; g++) {
      offsets[g] = calibrated.get((int) ((long) g * calibrated.size() / offsets.length));
      linearTerms[g] = linear.clone();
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
    return parameters(modelIfPossible(mean).isPresent() ? mean : offsets[0]);
  }

  /**
   * Adds the last of the given sessions to the quadratic. The chains begin with these sessions,
   * whose states will not be drawn again.
   */
  public void absorb(LatentPath[] chains, List<Observation> sessions) {
    double[][] information = new double[origin.length][origin.length];
    for (int g = 0; g < chains.length; g++) {
      double[] score = score(chains[g], offsets[g], sessions);
      Covariance.addOuter(information, 1.0 / chains.length, score);
      linearTerms[g] = Vectors.plus(linearTerms[g], 1, score);
    }
    for (int i = 0; i < origin.length; i++) {
      for (int j = 0; j < origin.length; j++) {
        double entry = information[Math.max(i, j)][Math.min(i, j)];
        precisionMatrix[i][j] += entry;
        for (int g = 0; g < chains.length; g++) {
          linearTerms[g][i] += entry * offsets[g][j];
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
        double value = coordinates.get(i).value(origin[i] + offset[i] + FINITE_DIFFERENCE);
        PathModel moved = start.with(chain.model().parameters().with(names.get(i), value));
        score[i] =
            (chain.under(moved, moved.densities(sessions)).logDensity(last) - centre)
                / FINITE_DIFFERENCE;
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
    Covariance precision = new Covariance(precisionMatrix);
    double[][] inverseRoot = new double[origin.length][];
    for (int i = 0; i < origin.length; i++) {
      inverseRoot[i] = precision.whiten(Vectors.unit(origin.length, i));
    }
    AcceptanceRate acceptance = new AcceptanceRate();
    double persistence = Math.sqrt(1 - stepSize * stepSize);
    for (int g = 0; g < chains.length; g++) {
      double[] centre = Vectors.times(1 - persistence, precision.whiten(linearTerms[g]));
      double current = chains[g].logDensity(first);
      for (int step = 0; step < STEPS; step++) {
        double[] white = Vectors.plus(centre, stepSize, Vectors.normals(origin.length, random));
        double[] offset = Vectors.times(persistence, offsets[g]);
        Arrays.setAll(offset, i -> offset[i] + Vectors.dot(inverseRoot[i], white));
        LatentPath chain = chains[g];
        Optional<LatentPath> trial =
            modelIfPossible(offset).map(model -> chain.under(model, model.densities(window)));
        double proposed = trial.map(path -> path.logDensity(first)).orElse(Double.NaN);
        if (acceptance.decide(AcceptanceRate.chance(proposed - current), random)) {
          chains[g] = trial.orElseThrow();
          offsets[g] = offset;
          current = proposed;
        }
      }
    }
    stepSize =
        Math.max(
            MIN_STEP_SIZE,
            Math.min(1, stepSize * PortableMath.exp(acceptance.rate() - TARGET_ACCEPTANCE)));
  }

  private Optional<PathModel> modelIfPossible(double[] offset) {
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
    out.writeDouble(stepSize);
    Stream.of(offsets, linearTerms, precisionMatrix)
        .flatMap(Arrays::stream)
        .forEach(out::writeDoubles);
  }

  public void restore(StateReader in) {
    stepSize = in.readDouble();
    for (double[][] rows : List.of(offsets, linearTerms, precisionMatrix)) {
      Arrays.setAll(rows, i -> in.readDoubles());
    }
  }
}

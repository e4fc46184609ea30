package io.vrpmon.internal.model.inference.estimation.em;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.ScoredPaths;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.Fit;
import io.vrpmon.internal.model.inference.estimation.ParameterSpace;
import io.vrpmon.internal.model.inference.sampling.Coordinate;
import io.vrpmon.internal.model.inference.sampling.Covariance;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the posterior mode by Monte Carlo EM on smoothed particles (Chen and Poon, 2013, section
 * 3.4). Each round draws paths from the backward smoother, then raises their mean complete-data log
 * posterior by one step of Fisher scoring. EM is slow where the data say little about the paths, so
 * steps carry momentum.
 *
 * <p>The rounds fall into three phases. The first searches for the mode. The second averages the
 * positions that it visits, which removes most of the Monte Carlo noise and gives the estimate. The
 * last quarter stay at the estimate, to measure its standard errors and its distance from the mode.
 */
public final class MonteCarloEm implements Estimator {
  private static final int ROUNDS = 150;
  private static final int PATHS = 40;
  private static final double MOMENTUM = 0.85;
  private static final double AVERAGING_MOMENTUM = 0.7;

  /** The weight of the latest round in the running mean of the information matrix. */
  private static final double FORGETTING = 0.1;

  private static final double MAX_STEP_LENGTH = 16;
  private static final double MIN_STEP_LENGTH = 1e-3;

  /** The fit has converged if the mode is within this many standard errors, in root mean square. */
  private static final double TOLERANCE = 1;

  /** All that one round hands to the next. */
  private static final class Progress {
    int round;
    double[] position;
    double[] velocity;
    double[] meanPosition;
    final double[][] meanScores;

    /** The complete-data information of recent rounds. */
    final double[][] information;

    Progress(double[] start, int sessions) {
      position = start;
      velocity = new double[start.length];
      meanPosition = new double[start.length];
      meanScores = new double[sessions][start.length];
      information = new double[start.length][start.length];
    }

    void save(StateWriter out) {
      out.writeInt(round).writeDoubles(position).writeDoubles(velocity).writeDoubles(meanPosition);
      Arrays.stream(meanScores).forEach(out::writeDoubles);
      Arrays.stream(information).forEach(out::writeDoubles);
    }

    void restore(StateReader in) {
      round = in.readInt();
      position = in.readDoubles();
      velocity = in.readDoubles();
      meanPosition = in.readDoubles();
      Arrays.setAll(meanScores, session -> in.readDoubles());
      Arrays.setAll(information, row -> in.readDoubles());
    }

    void updateInformation(double[][] latest) {
      double weight = Math.max(FORGETTING, 1.0 / (round + 1));
      Arrays.setAll(
          information,
          i -> Vectors.plus(Vectors.times(1 - weight, information[i]), weight, latest[i]));
    }

    void move(double[] step) {
      velocity = step;
      position = Vectors.plus(position, 1, step);
    }

    void addScores(PathScores scores, double weight) {
      double[][] expected = scores.expected();
      Arrays.setAll(meanScores, t -> Vectors.plus(meanScores[t], weight, expected[t]));
    }
  }

  /** One round's E step: the complete-data log posterior, averaged over the smoothed paths. */
  private record Expectation(Task task, ParameterSpace space, double[][][] paths) {
    double @Nullable [][] densities(double[] position) {
      return space.isPossible(position)
          ? ScoredPaths.of(task.model(), space.parameters(position))
              .logDensities(task.history(), paths)
          : null;
    }

    double value(double[] position) {
      double[][] densities = densities(position);
      return densities == null
          ? Double.NEGATIVE_INFINITY
          : space.logDensity(position)
              + Vectors.mean(Arrays.stream(densities).mapToDouble(Vectors::sum).toArray());
    }
  }

  @Override
  public Result estimate(Task task, Job job) {
    ParameterSpace space = new ParameterSpace(task);
    int rounds = task.iterations() == 0 ? ROUNDS : task.iterations();
    int measuringRounds = (rounds + 3) / 4;
    int movingRounds = rounds - measuringRounds;
    int averagingRounds = (movingRounds + 1) / 2;
    Progress progress = new Progress(space.position(Map.of()), task.history().size());
    job.resumed().ifPresent(progress::restore);
    while (progress.round < rounds) {
      long seed = RandomStream.derive(task.seed(), progress.round);
      double[][][] paths =
          ScoredPaths.of(task.model(), space.parameters(progress.position))
              .smooth(task.history(), task.filter().particles(), PATHS, seed);
      Expectation expectation = new Expectation(task, space, paths);
      PathScores scores = PathScores.at(space, progress.position, expectation::densities);
      if (progress.round >= movingRounds) {
        progress.addScores(scores, 1.0 / measuringRounds);
      } else if (progress.round >= movingRounds - averagingRounds) {
        averagingStep(expectation, scores, progress);
        progress.meanPosition =
            Vectors.plus(progress.meanPosition, 1.0 / averagingRounds, progress.position);
        if (progress.round == movingRounds - 1 && space.isPossible(progress.meanPosition)) {
          progress.position = progress.meanPosition;
        }
      } else {
        searchStep(expectation, scores, progress);
      }
      progress.round++;
      job.advanced((double) progress.round / rounds, progress::save);
    }
    return result(task, space, progress);
  }

  private static void searchStep(Expectation expectation, PathScores scores, Progress progress) {
    double[][] information = scores.completeInformation();
    progress.updateInformation(information);
    double[] step =
        lineSearch(
            expectation, progress.position, new Covariance(information).solve(scores.gradient()));
    progress.move(withMomentum(expectation, progress, step, MOMENTUM));
  }

  /**
   * A step that uses the information of recent rounds. Rare jumps make the scores heavy-tailed, so
   * a step scaled by its own round's information would bias the average.
   */
  private static void averagingStep(Expectation expectation, PathScores scores, Progress progress) {
    progress.updateInformation(scores.completeInformation());
    double[] step =
        backtrack(
            expectation,
            progress.position,
            new Covariance(progress.information).solve(scores.gradient()));
    progress.move(withMomentum(expectation, progress, step, AVERAGING_MOMENTUM));
  }

  /** The best multiple of the scoring step among powers of two; no step if none gains. */
  private static double[] lineSearch(Expectation expectation, double[] position, double[] step) {
    double best = expectation.value(position);
    double bestLength = 0;
    for (double length = MAX_STEP_LENGTH; length >= MIN_STEP_LENGTH; length /= 2) {
      double value = expectation.value(Vectors.plus(position, length, step));
      if (value > best) {
        best = value;
        bestLength = length;
      } else if (bestLength > 0) {
        break;
      }
    }
    return Vectors.times(bestLength, step);
  }

  /** The step, halved while it gives up more than one unit of the objective for each parameter. */
  private static double[] backtrack(Expectation expectation, double[] position, double[] step) {
    double floor = expectation.value(position) - step.length;
    for (double length = 1; length >= MIN_STEP_LENGTH; length /= 2) {
      if (expectation.value(Vectors.plus(position, length, step)) > floor) {
        return Vectors.times(length, step);
      }
    }
    return new double[step.length];
  }

  /**
   * The step with momentum added. The momentum is halved, and at last dropped, if it costs more
   * than one unit of the objective for each parameter, for it is then overshooting a parameter that
   * the paths pin down.
   */
  private static double[] withMomentum(
      Expectation expectation, Progress progress, double[] step, double momentum) {
    double[] reached = Vectors.plus(progress.position, 1, step);
    double floor = expectation.value(reached) - step.length;
    for (double share = momentum; share > momentum / 8; share /= 2) {
      if (expectation.value(Vectors.plus(reached, share, progress.velocity)) > floor) {
        return Vectors.plus(step, share, progress.velocity);
      }
    }
    return step;
  }

  private static Result result(Task task, ParameterSpace space, Progress progress) {
    double[] mode = progress.position;
    PathScores averaged = new PathScores(space, mode, new double[][][] {progress.meanScores});
    Covariance information = new Covariance(averaged.observedInformation());
    double[] gap = information.whiten(averaged.gradient());
    double distance = Math.sqrt(Vectors.dot(gap, gap) / mode.length);
    Map<String, Double> diagnostics = new LinkedHashMap<>();
    diagnostics.put("distance_to_mode", distance);
    diagnostics.put(Fit.CONVERGED, distance < TOLERANCE ? 1.0 : 0.0);
    double[] unsheared = space.unsheared(mode);
    double[][] slopes = averaged.unshearedJacobian();
    for (int i = 0; i < mode.length; i++) {
      double[] column = information.whiten(slopes[i]);
      double sd = Math.sqrt(Vectors.dot(column, column));
      Coordinate coordinate = space.coordinate(i);
      double width = coordinate.value(unsheared[i] + sd) - coordinate.value(unsheared[i] - sd);
      diagnostics.put("sd." + task.free().get(i).name(), Math.abs(width) / 2);
    }
    return new Result(new double[][][] {{space.values(mode)}}, diagnostics);
  }
}

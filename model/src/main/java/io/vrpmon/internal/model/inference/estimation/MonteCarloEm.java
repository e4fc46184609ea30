package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import io.vrpmon.internal.model.inference.contract.Smoothing;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Monte Carlo EM on smoothed particles (Chen and Poon, 2013, section 3.4), for the posterior mode.
 * Each round draws paths from the backward smoother, then climbs their mean complete-data log
 * posterior by a scoring step. EM crawls where the paths are barely seen, so steps carry momentum.
 * The estimate is the mean of later rounds, which removes most of the Monte Carlo noise. The last
 * quarter of the rounds stay at it, to measure its standard errors and its distance from the mode.
 */
public final class MonteCarloEm implements Estimator {
  private static final int ROUNDS = 150;
  private static final int PATHS = 40;
  private static final double MOMENTUM = 0.85;
  private static final double SETTLING_MOMENTUM = 0.7;
  private static final double FORGETTING = 0.1;
  private static final double LONGEST_STEP = 16;
  private static final double SHORTEST_STEP = 1e-3;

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

    void remember(double[][] latest) {
      double weight = Math.max(FORGETTING, 1.0 / (round + 1));
      Arrays.setAll(
          information,
          i -> Vectors.plus(Vectors.times(1 - weight, information[i]), weight, latest[i]));
    }

    void move(double[] step) {
      velocity = step;
      position = Vectors.plus(position, 1, step);
    }

    void judge(PathScores scores, double weight) {
      double[][] expected = scores.expected();
      Arrays.setAll(meanScores, t -> Vectors.plus(meanScores[t], weight, expected[t]));
    }
  }

  /** One round's objective. */
  private record Expectation(Task task, ParameterSpace space, double[][][] paths) {
    double @Nullable [][] densities(double[] position) {
      return space.isPossible(position)
          ? Smoothing.of(task.model(), space.parameters(position))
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
    int judged = (rounds + 3) / 4;
    int moving = rounds - judged;
    int averaged = (moving + 1) / 2;
    Progress progress = new Progress(space.position(Map.of()), task.history().size());
    job.resumed().ifPresent(progress::restore);
    while (progress.round < rounds) {
      long seed = RandomStream.derive(task.seed(), progress.round);
      double[][][] paths =
          Smoothing.of(task.model(), space.parameters(progress.position))
              .smooth(task.history(), task.filter().particles(), PATHS, seed);
      Expectation expectation = new Expectation(task, space, paths);
      PathScores scores = PathScores.at(space, progress.position, expectation::densities);
      if (progress.round >= moving) {
        progress.judge(scores, 1.0 / judged);
      } else if (progress.round >= moving - averaged) {
        settle(expectation, scores, progress);
        progress.meanPosition =
            Vectors.plus(progress.meanPosition, 1.0 / averaged, progress.position);
        if (progress.round == moving - 1 && space.isPossible(progress.meanPosition)) {
          progress.position = progress.meanPosition;
        }
      } else {
        approach(expectation, scores, progress);
      }
      progress.round++;
      job.advanced((double) progress.round / rounds, progress::save);
    }
    return result(task, space, progress);
  }

  private static void approach(Expectation expectation, PathScores scores, Progress progress) {
    double[][] information = scores.completeInformation();
    progress.remember(information);
    double[] step = climb(expectation, progress.position, solve(information, scores.gradient()));
    progress.move(carry(expectation, progress, step, MOMENTUM));
  }

  /** Rare jumps make scores heavy-tailed, so a step fitted to its own round's would be biased. */
  private static void settle(Expectation expectation, PathScores scores, Progress progress) {
    progress.remember(scores.completeInformation());
    double[] step =
        restrain(expectation, progress.position, solve(progress.information, scores.gradient()));
    progress.move(carry(expectation, progress, step, SETTLING_MOMENTUM));
  }

  /** The best multiple of the scoring step among powers of two; no step if none gains. */
  private static double[] climb(Expectation expectation, double[] position, double[] step) {
    double best = expectation.value(position);
    double bestLength = 0;
    for (double length = LONGEST_STEP; length >= SHORTEST_STEP; length /= 2) {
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
  private static double[] restrain(Expectation expectation, double[] position, double[] step) {
    double least = expectation.value(position) - step.length;
    for (double length = 1; length >= SHORTEST_STEP; length /= 2) {
      if (expectation.value(Vectors.plus(position, length, step)) > least) {
        return Vectors.times(length, step);
      }
    }
    return new double[step.length];
  }

  /**
   * The step with momentum added, unless that gives up more than one unit of the objective for each
   * parameter: it is then overshooting one that the paths pin down.
   */
  private static double[] carry(
      Expectation expectation, Progress progress, double[] step, double momentum) {
    double[] reached = Vectors.plus(progress.position, 1, step);
    double least = expectation.value(reached) - step.length;
    for (double share = momentum; share > momentum / 8; share /= 2) {
      if (expectation.value(Vectors.plus(reached, share, progress.velocity)) > least) {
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
    double[] plain = space.plain(mode);
    double[][] slopes = averaged.plainSlopes();
    for (int i = 0; i < mode.length; i++) {
      double[] column = information.whiten(slopes[i]);
      double sd = Math.sqrt(Vectors.dot(column, column));
      Coordinate coordinate = space.coordinate(i);
      double width = coordinate.value(plain[i] + sd) - coordinate.value(plain[i] - sd);
      diagnostics.put("sd." + task.free().get(i).name(), Math.abs(width) / 2);
    }
    return new Result(new double[][][] {{space.values(mode)}}, diagnostics);
  }

  private static double[] solve(double[][] lower, double[] right) {
    Covariance matrix = new Covariance(lower);
    double[] white = matrix.whiten(right);
    return IntStream.range(0, right.length)
        .mapToDouble(i -> Vectors.dot(matrix.whiten(unit(right.length, i)), white))
        .toArray();
  }

  private static double[] unit(int size, int index) {
    double[] unit = new double[size];
    unit[index] = 1;
    return unit;
  }
}

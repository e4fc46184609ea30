package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The estimated parameters on an unconstrained scale. As a density, it is their joint prior. */
final class ParameterSpace implements Density {
  private final Estimator.Task task;
  private final List<Coordinate> coordinates;

  /** By index. A position holds a ridge's sum in the place of its parameter. */
  private final Map<Integer, ParameterSpec.Ridge> ridges = new TreeMap<>();

  ParameterSpace(Estimator.Task task) {
    this.task = task;
    coordinates = task.free().stream().map(Coordinate::of).toList();
    for (int i = 0; i < coordinates.size(); i++) {
      ParameterSpec.Ridge ridge = task.free().get(i).ridge();
      if (ridge != null
          && coordinates.get(i).isUnbounded()
          && ridge.slope().applyAsDouble(task.start()) != 0) {
        ridges.put(i, ridge);
      }
    }
  }

  int dimension() {
    return coordinates.size();
  }

  Coordinate coordinate(int i) {
    return coordinates.get(i);
  }

  double[] values(double[] position) {
    return plainValues(plain(position));
  }

  /** The position with its ridges undone, so that each entry is one parameter's own coordinate. */
  double[] plain(double[] position) {
    double[] plain = position.clone();
    forEachRidge(position, (i, slope, offset) -> plain[i] = (position[i] - offset) / slope);
    return plain;
  }

  Parameters parameters(double[] position) {
    return task.start().with(task.named(values(position)));
  }

  /** A parameter that is not among the values takes its starting value. */
  double[] position(Map<String, Double> values) {
    return straightened(
        each(
            i -> {
              String name = task.free().get(i).name();
              return coordinate(i).position(values.getOrDefault(name, task.start().get(name)));
            }));
  }

  double[] strides() {
    return each(i -> coordinate(i).stride());
  }

  /** The multiple of a direction that moves some parameter by its stride. */
  double longestMultiple(double[] direction) {
    return Arrays.stream(each(i -> coordinate(i).stride() / Math.abs(direction[i])))
        .min()
        .orElseThrow();
  }

  /**
   * A small move from the position, for each parameter in the prior's local standard deviations.
   */
  double[] inPriorSds(double[] position, double[] direction) {
    double h = Math.min(1, 1e-3 * longestMultiple(direction));
    double[] from = plain(position);
    double[] to = plain(Vectors.plus(position, h, direction));
    return each(i -> (to[i] - from[i]) / h * Math.sqrt(coordinate(i).bend(from[i])));
  }

  /** Whether the prior allows these values and the model can be built with them. */
  boolean isPossible(double[] position) {
    try {
      if (Double.isFinite(logDensity(position))) {
        task.model().build(parameters(position));
        return true;
      }
      return false;
    } catch (InvalidInputException impossibleTogether) {
      return false;
    }
  }

  @Override
  public double logDensity(double[] position) {
    double[] plain = plain(position);
    double[] terms = each(i -> coordinate(i).logPrior(plain[i]));
    forEachRidge(position, (i, slope, offset) -> terms[i] -= PortableMath.log(Math.abs(slope)));
    double sum = Vectors.sum(terms);
    return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double[] draw(RandomStream random) {
    return straightened(each(i -> coordinate(i).quantile(random.uniform())));
  }

  private double[] straightened(double[] plain) {
    double[] position = plain.clone();
    forEachRidge(plain, (i, slope, offset) -> position[i] = slope * plain[i] + offset);
    return position;
  }

  private interface RidgeAction {
    void accept(int index, double slope, double offset);
  }

  private void forEachRidge(double[] position, RidgeAction action) {
    if (!ridges.isEmpty()) {
      double[] values = plainValues(position);
      if (Arrays.stream(values).allMatch(Double::isFinite)) {
        Parameters others = task.start().with(task.named(values));
        ridges.forEach(
            (i, ridge) ->
                action.accept(
                    i, ridge.slope().applyAsDouble(others), ridge.offset().applyAsDouble(others)));
      }
    }
  }

  private double[] plainValues(double[] plain) {
    return each(i -> coordinate(i).value(plain[i]));
  }

  private double[] each(IntToDoubleFunction entry) {
    return IntStream.range(0, dimension()).mapToDouble(entry).toArray();
  }
}

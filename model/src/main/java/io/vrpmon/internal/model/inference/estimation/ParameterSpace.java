package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.RandomStream;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.parameters.Parameters;
import io.vrpmon.internal.model.inference.sampling.Coordinate;
import io.vrpmon.internal.model.inference.sampling.Density;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The estimated parameters on the unconstrained scale where samplers work, with one {@link
 * Coordinate} for each. As a {@link Density}, it is their joint prior.
 *
 * <p>Where the data fix only a combination slope * parameter + offset, the posterior is a narrow
 * ridge. A position then holds that combination in the parameter's place, a shear that makes the
 * ridge straight.
 */
public final class ParameterSpace implements Density {
  private final Estimator.Task task;
  private final List<Coordinate> coordinates;

  /** The ridges, by the index of the parameter whose place the combination takes. */
  private final Map<Integer, ParameterSpec.Ridge> ridges = new TreeMap<>();

  public ParameterSpace(Estimator.Task task) {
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

  public int dimension() {
    return coordinates.size();
  }

  public Coordinate coordinate(int i) {
    return coordinates.get(i);
  }

  public double[] values(double[] position) {
    return valuesAt(unsheared(position));
  }

  /** The position with the shear undone, so that each entry is one parameter's own coordinate. */
  public double[] unsheared(double[] position) {
    double[] unsheared = position.clone();
    forEachRidge(position, (i, slope, offset) -> unsheared[i] = (position[i] - offset) / slope);
    return unsheared;
  }

  public Parameters parameters(double[] position) {
    return task.start().with(task.named(values(position)));
  }

  /** The position of these values. A parameter that is not among them takes its starting value. */
  public double[] position(Map<String, Double> values) {
    return sheared(
        each(
            i -> {
              String name = task.free().get(i).name();
              return coordinate(i).position(values.getOrDefault(name, task.start().get(name)));
            }));
  }

  public double[] maxSteps() {
    return each(i -> coordinate(i).maxStep());
  }

  /** The largest multiple of a direction that moves no parameter by more than its longest step. */
  public double longestMultiple(double[] direction) {
    return Arrays.stream(each(i -> coordinate(i).maxStep() / Math.abs(direction[i])))
        .min()
        .orElseThrow();
  }

  /**
   * A direction at this position, with each parameter's part measured in the local standard
   * deviations of its prior.
   */
  public double[] inPriorSds(double[] position, double[] direction) {
    double h = Math.min(1, 1e-3 * longestMultiple(direction));
    double[] from = unsheared(position);
    double[] to = unsheared(Vectors.plus(position, h, direction));
    return each(i -> (to[i] - from[i]) / h * Math.sqrt(coordinate(i).curvature(from[i])));
  }

  /** Whether the prior allows these values and the model can be built with them. */
  public boolean isPossible(double[] position) {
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
    double[] unsheared = unsheared(position);
    double[] terms = each(i -> coordinate(i).logPrior(unsheared[i]));
    forEachRidge(position, (i, slope, offset) -> terms[i] -= PortableMath.log(Math.abs(slope)));
    double sum = Vectors.sum(terms);
    return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double[] draw(RandomStream random) {
    return sheared(each(i -> coordinate(i).quantile(random.uniform())));
  }

  private double[] sheared(double[] unsheared) {
    double[] position = unsheared.clone();
    forEachRidge(unsheared, (i, slope, offset) -> position[i] = slope * unsheared[i] + offset);
    return position;
  }

  private interface RidgeAction {
    void accept(int index, double slope, double offset);
  }

  private void forEachRidge(double[] position, RidgeAction action) {
    if (!ridges.isEmpty()) {
      double[] values = valuesAt(position);
      if (Arrays.stream(values).allMatch(Double::isFinite)) {
        Parameters others = task.start().with(task.named(values));
        ridges.forEach(
            (i, ridge) ->
                action.accept(
                    i, ridge.slope().applyAsDouble(others), ridge.offset().applyAsDouble(others)));
      }
    }
  }

  private double[] valuesAt(double[] unsheared) {
    return each(i -> coordinate(i).value(unsheared[i]));
  }

  private double[] each(IntToDoubleFunction entry) {
    return IntStream.range(0, dimension()).mapToDouble(entry).toArray();
  }
}

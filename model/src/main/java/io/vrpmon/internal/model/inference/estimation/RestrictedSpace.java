package io.vrpmon.internal.model.inference.estimation;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.paths.PathModel;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The parameters' unconstrained scale under a model's restriction that a sum of them is positive.
 * The sum's last term is placed by a softplus of the sum, so no sampler meets a wall, and away from
 * zero the scale is not bent.
 */
final class RestrictedSpace {
  /** The scale bends within this distance of zero, in the sum's units: speeds a year. */
  private static final double BEND = 0.3;

  private static final double STRIDE = 4;

  private final Estimator.Task task;
  private final ParameterSpace space;
  private final List<String> terms;

  /** The free parameter that is placed by the sum; -1 if there is none. */
  private final int last;

  RestrictedSpace(Estimator.Task task, List<String> terms) {
    this.task = task;
    this.terms = terms;
    space = new ParameterSpace(task);
    List<String> names = task.free().stream().map(ParameterSpec::name).toList();
    last = terms.isEmpty() ? -1 : names.indexOf(terms.get(terms.size() - 1));
  }

  double[] start() {
    double[] position = space.position(Map.of());
    if (last >= 0) {
      // A start on or past the restriction moves just inside.
      double sum = Math.max(0.1 * BEND, sum(space.values(position)));
      position[last] = sum + BEND * PortableMath.log(1 - PortableMath.exp(-sum / BEND));
    }
    return position;
  }

  /**
   * The longest steps of a climb. A tight prior does not shorten them: the start may be far out in
   * it.
   */
  double[] strides() {
    double[] strides = space.strides();
    for (int i = 0; i < strides.length; i++) {
      ParameterSpec spec = task.free().get(i);
      if (Double.isFinite(spec.lower()) || Double.isFinite(spec.upper())) {
        strides[i] = 1;
      }
    }
    if (last >= 0) {
      strides[last] = STRIDE;
    }
    return strides;
  }

  double[] values(double[] position) {
    double[] values = space.values(position);
    if (last >= 0) {
      values[last] = 0;
      values[last] = BEND * PortableMath.logSumExp(0, position[last] / BEND) - sum(values);
    }
    return values;
  }

  private double sum(double[] values) {
    Map<String, Double> named = task.named(values);
    return Vectors.sum(
        terms.stream()
            .mapToDouble(name -> named.getOrDefault(name, task.start().get(name)))
            .toArray());
  }

  /** Up to a constant. */
  double logPrior(double[] position) {
    double sum = 0;
    for (int i = 0; i < position.length; i++) {
      sum +=
          i == last
              ? Objects.requireNonNull(task.free().get(i).prior()).logKernel(values(position)[i])
                  - PortableMath.logSumExp(0, -position[i] / BEND)
              : space.coordinate(i).logPrior(position[i]);
    }
    return sum;
  }

  /** Empty if the prior or the model rules the position out. */
  Optional<PathModel> model(double[] position) {
    try {
      PathModel model =
          (PathModel) task.model().build(task.start().with(task.named(values(position))));
      return Double.isFinite(logPrior(position)) && model.isAdmissible()
          ? Optional.of(model)
          : Optional.empty();
    } catch (InvalidInputException impossibleTogether) {
      return Optional.empty();
    }
  }
}

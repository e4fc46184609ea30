package io.vrpmon.internal.model.inference.estimation.gibbs;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.InvalidInputException;
import io.vrpmon.internal.model.inference.estimation.Estimator;
import io.vrpmon.internal.model.inference.estimation.ParameterSpace;
import io.vrpmon.internal.model.inference.parameters.ParameterSpec;
import io.vrpmon.internal.model.inference.paths.PathModel;
import io.vrpmon.internal.model.inference.sampling.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The parameters' unconstrained scale, for a model that needs a sum of parameters to be positive,
 * such as a risk-neutral speed of mean reversion. The sum is a softplus of one coordinate, which
 * takes the place of the sum's last term. So no sampler meets a boundary, and away from zero the
 * scale is linear.
 */
final class RestrictedSpace {
  /**
   * The softplus is curved within this distance of zero, in the sum's units, which are speeds a
   * year.
   */
  private static final double SOFTPLUS_WIDTH = 0.3;

  private static final double MAX_STEP = 4;

  private final Estimator.Task task;
  private final ParameterSpace space;
  private final List<String> terms;

  /** The index of the free parameter whose coordinate stands for the sum; -1 if there is none. */
  private final int softplusIndex;

  RestrictedSpace(Estimator.Task task, List<String> terms) {
    this.task = task;
    this.terms = terms;
    space = new ParameterSpace(task);
    List<String> names = task.free().stream().map(ParameterSpec::name).toList();
    softplusIndex = terms.isEmpty() ? -1 : names.indexOf(terms.get(terms.size() - 1));
  }

  double[] start() {
    double[] position = space.position(Map.of());
    if (softplusIndex >= 0) {
      // A start on or past the restriction moves just inside.
      double sum = Math.max(0.1 * SOFTPLUS_WIDTH, sum(space.values(position)));
      position[softplusIndex] =
          sum + SOFTPLUS_WIDTH * PortableMath.log(1 - PortableMath.exp(-sum / SOFTPLUS_WIDTH));
    }
    return position;
  }

  /**
   * The longest step of each coordinate in a search for the mode. A tight prior does not shorten
   * them, since the start may be far out in its tail.
   */
  double[] maxSteps() {
    double[] maxSteps = space.maxSteps();
    for (int i = 0; i < maxSteps.length; i++) {
      ParameterSpec spec = task.free().get(i);
      if (Double.isFinite(spec.lower()) || Double.isFinite(spec.upper())) {
        maxSteps[i] = 1;
      }
    }
    if (softplusIndex >= 0) {
      maxSteps[softplusIndex] = MAX_STEP;
    }
    return maxSteps;
  }

  double[] values(double[] position) {
    double[] values = space.values(position);
    if (softplusIndex >= 0) {
      values[softplusIndex] = 0;
      values[softplusIndex] =
          SOFTPLUS_WIDTH * PortableMath.logSumExp(0, position[softplusIndex] / SOFTPLUS_WIDTH)
              - sum(values);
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

  /** The prior's log density on this scale, up to a constant. */
  double logPrior(double[] position) {
    double sum = 0;
    for (int i = 0; i < position.length; i++) {
      sum +=
          i == softplusIndex
              ? Objects.requireNonNull(task.free().get(i).prior()).logKernel(values(position)[i])
                  - PortableMath.logSumExp(0, -position[i] / SOFTPLUS_WIDTH)
              : space.coordinate(i).logPrior(position[i]);
    }
    return sum;
  }

  /** The model at this position; empty if the prior or the model rules the position out. */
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

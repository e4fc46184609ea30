package io.vrpmon.internal.model.market.clock;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.model.core.StateReader;
import io.vrpmon.internal.model.core.StateWriter;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** What quotes say of the next event of one kind, which may be larger or smaller than most. */
record NextEvent(LocalDate session, List<Evidence> steps) {
  /** A quote that is blended from two expiries takes an event in over several days. */
  private static final double STEP_SPREAD = 0.15;

  /**
   * The grid has this many points to a deviation of the prior, and this many deviations each way.
   */
  private static final int POINTS = 10;

  private static final int DEVIATIONS = 4;

  NextEvent with(Optional<Evidence> step) {
    return new NextEvent(session, Stream.concat(steps.stream(), step.stream()).toList());
  }

  /**
   * The factor by which its implied variance differs from its kind's.
   *
   * @param doubt the variance of the log of the kind's
   * @param termStructure the log-likelihood of today's quotes
   */
  double factor(double usual, double doubt, DoubleUnaryOperator termStructure) {
    double sd = Math.sqrt(doubt + Evidence.EVENT_SPREAD * Evidence.EVENT_SPREAD);
    double[] logs = new double[2 * POINTS * DEVIATIONS + 1];
    for (int i = 0; i < logs.length; i++) {
      double variance = usual * PortableMath.exp(sd * deviations(i));
      logs[i] = termStructure.applyAsDouble(variance) - deviations(i) * deviations(i) / 2;
      for (Evidence step : steps) {
        logs[i] += step.logLikelihood(variance, STEP_SPREAD);
      }
    }
    double highest = Arrays.stream(logs).max().orElseThrow();
    double mass = 0;
    double sum = 0;
    for (int i = 0; i < logs.length; i++) {
      double weight = PortableMath.exp(logs[i] - highest);
      mass += weight;
      sum += weight * deviations(i);
    }
    return PortableMath.exp(sd * sum / mass);
  }

  private static double deviations(int point) {
    return (double) point / POINTS - DEVIATIONS;
  }

  void save(StateWriter out) {
    out.writeDate(session)
        .writeList(steps, (step, to) -> to.writeDouble(step.variance()).writeDouble(step.error()));
  }

  static NextEvent restore(StateReader in) {
    return new NextEvent(
        in.readDate(), in.readList(from -> new Evidence(from.readDouble(), from.readDouble())));
  }
}

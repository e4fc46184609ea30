package io.vrpmon.internal.model.inference.parameters;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * A prior distribution, which is truncated to its parameter's range.
 *
 * @param lower with {@code upper}, the bounds of the distribution's own support
 */
public record Prior(Shape shape, double first, double second, double lower, double upper) {
  /**
   * The families of distribution. Each constant's comment gives the meaning of {@code first} and
   * {@code second}.
   */
  public enum Shape {
    /** Mean and standard deviation. */
    NORMAL,
    /** Mean and standard deviation of the logarithm. */
    LOG_NORMAL,
    /** Lower and upper bound. */
    UNIFORM,
    /** Shape and scale. */
    GAMMA,
    /** Shape and scale. */
    INVERSE_GAMMA,
    /** The two shapes. */
    BETA,
    /** Mean and standard deviation of ln((x - lower) / (upper - x)). */
    LOGIT_NORMAL
  }

  public Prior(Shape shape, double first, double second) {
    this(
        shape,
        first,
        second,
        switch (shape) {
          case NORMAL -> Double.NEGATIVE_INFINITY;
          case UNIFORM -> first;
          default -> 0;
        },
        switch (shape) {
          case UNIFORM -> second;
          case BETA, LOGIT_NORMAL -> 1;
          default -> Double.POSITIVE_INFINITY;
        });
  }

  public static Prior logitNormal(double mean, double sd, double lower, double upper) {
    return new Prior(Shape.LOGIT_NORMAL, mean, sd, lower, upper);
  }

  public static Prior normal(double mean, double sd) {
    return new Prior(Shape.NORMAL, mean, sd);
  }

  public static Prior logNormal(double median, double sdOfLog) {
    return new Prior(Shape.LOG_NORMAL, PortableMath.log(median), sdOfLog);
  }

  public static Prior uniform(double lower, double upper) {
    return new Prior(Shape.UNIFORM, lower, upper);
  }

  /** The log density up to a constant. */
  public double logKernel(double x) {
    return switch (shape) {
      case NORMAL -> StandardNormal.logDensity(x - first, second * second);
      case LOG_NORMAL ->
          StandardNormal.logDensity(PortableMath.log(x) - first, second * second)
              - PortableMath.log(x);
      case UNIFORM -> x >= first && x <= second ? 0 : Double.NEGATIVE_INFINITY;
      case GAMMA -> (first - 1) * PortableMath.log(x) - x / second;
      case INVERSE_GAMMA -> -(first + 1) * PortableMath.log(x) - second / x;
      case BETA -> (first - 1) * PortableMath.log(x) + (second - 1) * PortableMath.log(1 - x);
      case LOGIT_NORMAL ->
          StandardNormal.logDensity(
                  PortableMath.log((x - lower) / (upper - x)) - first, second * second)
              - PortableMath.log((x - lower) * (upper - x));
    };
  }

  /** The prior as {@code calibrate --prior} takes it, to six digits. */
  @Override
  public String toString() {
    return DoubleStream.of(first, second, lower, upper)
        .limit(shape == Shape.LOGIT_NORMAL ? 4 : 2)
        .mapToObj(x -> new BigDecimal(x, new MathContext(6)).stripTrailingZeros().toPlainString())
        .collect(
            Collectors.joining(
                ",", shape.name().toLowerCase(Locale.ROOT).replace('_', '-') + "(", ")"));
  }
}

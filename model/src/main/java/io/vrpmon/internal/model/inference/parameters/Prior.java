package io.vrpmon.internal.model.inference.parameters;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.StandardNormal;
import io.vrpmon.internal.model.core.InvalidInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A prior distribution, which is truncated to its parameter's range.
 *
 * @param lower with {@code upper}, the bounds of the distribution's own support
 */
public record Prior(Shape shape, double first, double second, double lower, double upper) {
  /** The forms that {@link #parse} takes. */
  public static final String FORMS =
      "normal(mean,sd), log-normal(mean,sd), uniform(low,high), gamma(shape,scale), inverse-gamma(shape,scale), beta(a,b) or logit-normal(mean,sd,low,high)";

  private static final Pattern TEXT = Pattern.compile("\\s*([A-Za-z_-]+)\\s*\\((.*)\\)\\s*");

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

  /** Reads what {@link #toString} writes. */
  public static Prior parse(String text) {
    String problem = "a prior is " + FORMS + ", not '" + text + "'";
    Matcher parts = TEXT.matcher(text);
    if (!parts.matches()) {
      throw new InvalidInputException(problem);
    }
    Shape shape;
    double[] numbers;
    try {
      shape = Shape.valueOf(parts.group(1).toUpperCase(Locale.ROOT).replace('-', '_'));
      numbers = Stream.of(parts.group(2).split(",", -1)).mapToDouble(Double::parseDouble).toArray();
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(problem, e);
    }
    boolean bounded = shape == Shape.LOGIT_NORMAL;
    if (numbers.length != (bounded ? 4 : 2)
        || !DoubleStream.of(numbers).allMatch(Double::isFinite)) {
      throw new InvalidInputException(problem);
    }
    return bounded
        ? logitNormal(numbers[0], numbers[1], numbers[2], numbers[3])
        : new Prior(shape, numbers[0], numbers[1]);
  }

  /** Whether it is normal on some scale, so that its arguments are a centre and a spread. */
  public boolean hasLocation() {
    return shape == Shape.NORMAL || shape == Shape.LOG_NORMAL || shape == Shape.LOGIT_NORMAL;
  }

  /**
   * For a prior that {@link #hasLocation has a location}: the same with a multiple of its spread.
   */
  public Prior widened(double factor) {
    return new Prior(shape, first, factor * second, lower, upper);
  }

  /** The same spread about another median; empty if it has no location, or none there. */
  public Optional<Prior> centredOn(double median) {
    double location =
        switch (shape) {
          case NORMAL -> median;
          case LOG_NORMAL -> PortableMath.log(median);
          case LOGIT_NORMAL -> PortableMath.log((median - lower) / (upper - median));
          default -> Double.NaN;
        };
    return Double.isFinite(location)
        ? Optional.of(new Prior(shape, location, second, lower, upper))
        : Optional.empty();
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

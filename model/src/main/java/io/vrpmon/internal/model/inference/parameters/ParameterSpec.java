package io.vrpmon.internal.model.inference.parameters;

import io.vrpmon.internal.model.market.journal.Channel;
import io.vrpmon.internal.model.market.journal.Observation;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One parameter of a model: its name in parameter files, its default and its closed range.
 *
 * @param prior null for a restriction or a setting, which calibration leaves alone
 * @param informedBy calibration estimates the parameter only if the data hold one of these; empty
 *     for always
 * @param seenIn it also needs a session that passes this test
 */
public record ParameterSpec(
    String name,
    double defaultValue,
    double lower,
    double upper,
    @Nullable Prior prior,
    Set<Channel> informedBy,
    @Nullable Ridge ridge,
    Predicate<Observation> seenIn) {

  /**
   * The data pin slope times the parameter plus offset far more tightly than the parameter itself.
   * Calibration samples that sum, which straightens a curved ridge; the posterior is the same. Both
   * functions read only parameters that have no ridge.
   */
  public record Ridge(ToDoubleFunction<Parameters> slope, ToDoubleFunction<Parameters> offset) {}

  public ParameterSpec(
      String name,
      double defaultValue,
      double lower,
      double upper,
      @Nullable Prior prior,
      Set<Channel> informedBy) {
    this(name, defaultValue, lower, upper, prior, informedBy, null, session -> true);
  }

  public static ParameterSpec real(String name, double defaultValue, Prior prior) {
    return between(name, defaultValue, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, prior);
  }

  public static ParameterSpec nonNegative(String name, double defaultValue, Prior prior) {
    return between(name, defaultValue, 0, Double.POSITIVE_INFINITY, prior);
  }

  public static ParameterSpec between(
      String name, double defaultValue, double lower, double upper, Prior prior) {
    return new ParameterSpec(name, defaultValue, lower, upper, prior, Set.of());
  }

  /** A value that users may set and calibration does not move. */
  public static ParameterSpec setting(
      String name, double defaultValue, double lower, double upper) {
    return new ParameterSpec(name, defaultValue, lower, upper, null, Set.of());
  }

  /** A restriction that defines the model. */
  public static ParameterSpec fixed(String name, double value) {
    return setting(name, value, value, value);
  }

  /** Whether calibration moves it, given data that say something of it. */
  public boolean isEstimated() {
    return prior != null && lower < upper;
  }

  public ParameterSpec needing(Channel... channels) {
    return new ParameterSpec(
        name, defaultValue, lower, upper, prior, Set.of(channels), ridge, seenIn);
  }

  /** For a parameter that only some sessions inform, such as the error of one tenor. */
  public ParameterSpec needingSession(Predicate<Observation> test) {
    return new ParameterSpec(name, defaultValue, lower, upper, prior, informedBy, ridge, test);
  }

  /** For a parameter with no bounds, such as a price of risk that prices see only in a speed. */
  public ParameterSpec pinnedAs(
      ToDoubleFunction<Parameters> slope, ToDoubleFunction<Parameters> offset) {
    return new ParameterSpec(
        name, defaultValue, lower, upper, prior, informedBy, new Ridge(slope, offset), seenIn);
  }

  public ParameterSpec withDefault(double value) {
    return new ParameterSpec(name, value, lower, upper, prior, informedBy, ridge, seenIn);
  }

  public ParameterSpec withPrior(@Nullable Prior other) {
    return new ParameterSpec(name, defaultValue, lower, upper, other, informedBy, ridge, seenIn);
  }
}

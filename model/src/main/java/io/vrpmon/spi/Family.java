package io.vrpmon.spi;

import java.util.List;
import java.util.Map;

/**
 * A model before its parameters are chosen. From this alone it gets a bootstrap filter, a smoother,
 * simulation, forecasts, PMCMC and SMC, in every command and in the service.
 *
 * <p>An implementation is a public class with a public constructor that takes nothing. Its jar
 * names it in {@code META-INF/services/io.vrpmon.spi.Family}, and goes into the folder {@code
 * plugins}.
 */
public interface Family {
  /** The name that {@code --model} takes: lower-case letters, digits and hyphens. */
  String name();

  /** Every parameter, in the order in which reports list them. */
  List<Parameter> parameters();

  /**
   * The model at the given values. Calibration calls this thousands of times, from several threads.
   *
   * @param values one for each parameter, within its range
   * @throws IllegalArgumentException if the values are impossible together; calibration then keeps
   *     away from them, and a user who gave them sees the message
   */
  StateSpace model(Map<String, Double> values);
}

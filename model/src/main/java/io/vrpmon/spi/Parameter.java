package io.vrpmon.spi;

/**
 * One parameter of a {@link Family}, with its prior: a normal distribution about the default, cut
 * to the range. {@code calibrate --prior} replaces that for one fit.
 *
 * @param name as in parameter files: letters, digits and underscores
 * @param defaultValue used until a fit or a parameter file gives another
 * @param lower the least value allowed; may be infinite
 * @param upper the greatest value allowed; may be infinite
 * @param priorSd the prior's standard deviation; 0 for a parameter that calibration leaves alone
 */
public record Parameter(
    String name, double defaultValue, double lower, double upper, double priorSd) {
  /**
   * Checks the components.
   *
   * @throws IllegalArgumentException naming the parameter and the fault
   */
  public Parameter {
    if (!name.matches("[A-Za-z][A-Za-z0-9_]*")) {
      throw new IllegalArgumentException(
          "a parameter's name takes letters, digits and underscores, not '" + name + "'");
    }
    if (!(Double.isFinite(defaultValue) && lower <= defaultValue && defaultValue <= upper)) {
      throw new IllegalArgumentException(
          name + "'s default must be from " + lower + " to " + upper + ", not " + defaultValue);
    }
    if (!(priorSd >= 0 && Double.isFinite(priorSd))) {
      throw new IllegalArgumentException(
          name + "'s prior needs a finite standard deviation of zero or more, not " + priorSd);
    }
  }
}

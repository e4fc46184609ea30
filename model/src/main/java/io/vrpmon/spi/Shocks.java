package io.vrpmon.spi;

/**
 * A model's only source of randomness. Draws are independent. vrpmon implements this interface, and
 * may add methods to it.
 *
 * <p>The n-th draws of all particles are stratified together. So results are steadiest when a step
 * makes the draws that it always needs before those that it needs only after a jump.
 */
public interface Shocks {
  /** A standard normal variable. */
  double normal();

  /** A uniform variable, strictly between 0 and 1. */
  double uniform();

  /** An exponential variable with mean 1. */
  double exponential();

  /**
   * Whether an event of this probability happens. Draw jumps by this, and not by {@link #uniform}:
   * filters and forecasts then try them more often than they happen, and correct for that.
   */
  boolean occurs(double probability);
}

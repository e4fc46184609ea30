package io.vrpmon.internal.kernels.desk;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that one step reads.
 *
 * @param logReturn NaN if there is none
 * @param realized log realized variance, if there is one
 * @param quotes log implied variances, in the order in which they are weighed
 */
public record SessionReadings(
    SessionLaw law, double logReturn, @Nullable Reading realized, List<Reading> quotes) {

  public boolean isEmpty() {
    return Double.isNaN(logReturn) && realized == null && quotes.isEmpty();
  }
}

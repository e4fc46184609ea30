/** Predictive distributions by simulation, their scores, and their pool. */
@NullMarked
package io.vrpmon.internal.model.monitor.forecasts;

import org.jspecify.annotations.NullMarked;

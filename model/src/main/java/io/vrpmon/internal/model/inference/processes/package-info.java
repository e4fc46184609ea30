/** Moments and simulation steps of the stochastic processes that several families share. */
@NullMarked
package io.vrpmon.internal.model.inference.processes;

import org.jspecify.annotations.NullMarked;

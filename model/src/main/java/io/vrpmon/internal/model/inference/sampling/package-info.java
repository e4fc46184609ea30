/**
 * The parts that samplers are built from: unconstrained coordinates, proposal densities and
 * convergence diagnostics.
 */
@NullMarked
package io.vrpmon.internal.model.inference.sampling;

import org.jspecify.annotations.NullMarked;

/**
 * The {@code desk} filters' hot loops: Kalman steps on many Gaussians at once. Equation numbers are
 * those of docs/models/desk.md.
 */
@NullMarked
package io.vrpmon.internal.kernels.desk;

import org.jspecify.annotations.NullMarked;

/** The normal approximation to the posterior around its mode. */
@NullMarked
package io.vrpmon.internal.model.inference.estimation.laplace;

import org.jspecify.annotations.NullMarked;

/**
 * What every estimator is given and returns. Each estimator has a package of its own below this
 * one.
 */
@NullMarked
package io.vrpmon.internal.model.inference.estimation;

import org.jspecify.annotations.NullMarked;

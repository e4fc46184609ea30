/** Estimators of a model's parameters from a history of sessions. */
@NullMarked
package io.vrpmon.internal.model.inference.estimation;

import org.jspecify.annotations.NullMarked;

/** The Monte Carlo EM estimator of Chen and Poon (2013). */
@NullMarked
package io.vrpmon.internal.model.inference.estimation.em;

import org.jspecify.annotations.NullMarked;

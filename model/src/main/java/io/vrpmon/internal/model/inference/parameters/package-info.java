/** Named parameters, their ranges and priors, and versioned sets of them. */
@NullMarked
package io.vrpmon.internal.model.inference.parameters;

import org.jspecify.annotations.NullMarked;

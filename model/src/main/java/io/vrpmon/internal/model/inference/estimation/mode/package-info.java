/** The search for the mode of a posterior whose likelihood is noisy. */
@NullMarked
package io.vrpmon.internal.model.inference.estimation.mode;

import org.jspecify.annotations.NullMarked;

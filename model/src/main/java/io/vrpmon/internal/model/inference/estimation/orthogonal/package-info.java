/** The orthogonal particle MCMC sampler of Dufays et al. (2022). */
@NullMarked
package io.vrpmon.internal.model.inference.estimation.orthogonal;

import org.jspecify.annotations.NullMarked;

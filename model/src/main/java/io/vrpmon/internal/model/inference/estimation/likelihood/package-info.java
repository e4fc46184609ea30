/** The posterior as the particle samplers see it: batches of filter runs, on the CPU or a GPU. */
@NullMarked
package io.vrpmon.internal.model.inference.estimation.likelihood;

import org.jspecify.annotations.NullMarked;

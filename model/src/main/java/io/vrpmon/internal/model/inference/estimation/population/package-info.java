/**
 * Parallel chains that share a fitted proposal: their start, their moves and their stopping rule.
 */
@NullMarked
package io.vrpmon.internal.model.inference.estimation.population;

import org.jspecify.annotations.NullMarked;

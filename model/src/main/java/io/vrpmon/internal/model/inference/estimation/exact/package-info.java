/** Corrects a fit on an approximate likelihood by an exact one. */
@NullMarked
package io.vrpmon.internal.model.inference.estimation.exact;

import org.jspecify.annotations.NullMarked;

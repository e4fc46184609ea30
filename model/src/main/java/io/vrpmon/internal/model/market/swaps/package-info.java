/** The terms of variance swaps. */
@NullMarked
package io.vrpmon.internal.model.market.swaps;

import org.jspecify.annotations.NullMarked;

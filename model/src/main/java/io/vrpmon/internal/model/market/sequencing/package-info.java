/** From a symbol's events, in order, to its journal. */
@NullMarked
package io.vrpmon.internal.model.market.sequencing;

import org.jspecify.annotations.NullMarked;

/** A symbol's journal: everything the monitor is told, in order. */
@NullMarked
package io.vrpmon.internal.model.market.journal;

import org.jspecify.annotations.NullMarked;

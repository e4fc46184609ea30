/** Values a symbol's variance swaps: marks, expected profit, tail losses and past crises. */
@NullMarked
package io.vrpmon.internal.model.monitor.positions;

import org.jspecify.annotations.NullMarked;

/** Puts the market's own year and its scheduled events back into a model's figures. */
@NullMarked
package io.vrpmon.internal.model.monitor.conversion;

import org.jspecify.annotations.NullMarked;

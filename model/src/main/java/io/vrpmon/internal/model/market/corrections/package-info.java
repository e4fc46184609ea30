/** What corrections make of a symbol's closed sessions. */
@NullMarked
package io.vrpmon.internal.model.market.corrections;

import org.jspecify.annotations.NullMarked;

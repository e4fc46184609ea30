/**
 * The change from a market's own year and scheduled events to the models' year of 252 ordinary
 * sessions.
 */
@NullMarked
package io.vrpmon.internal.model.market.clock;

import org.jspecify.annotations.NullMarked;

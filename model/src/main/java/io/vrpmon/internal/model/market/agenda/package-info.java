/** What is known of a market ahead of time: scheduled events, closures, splits and dividends. */
@NullMarked
package io.vrpmon.internal.model.market.agenda;

import org.jspecify.annotations.NullMarked;

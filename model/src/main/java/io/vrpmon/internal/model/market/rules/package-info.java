/** The terms of alert rules, as the journal keeps them. */
@NullMarked
package io.vrpmon.internal.model.market.rules;

import org.jspecify.annotations.NullMarked;

/** What arrives about one symbol, from a topic or a file. */
@NullMarked
package io.vrpmon.internal.model.market.events;

import org.jspecify.annotations.NullMarked;

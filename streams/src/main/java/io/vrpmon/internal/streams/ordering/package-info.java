/** The second stage: it puts a symbol's inputs in event-time order and writes its journal. */
@NullMarked
package io.vrpmon.internal.streams.ordering;

import org.jspecify.annotations.NullMarked;

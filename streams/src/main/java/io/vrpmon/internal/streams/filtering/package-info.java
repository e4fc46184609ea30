/** The third stage: it folds the journal into outputs, on worker threads. */
@NullMarked
package io.vrpmon.internal.streams.filtering;

import org.jspecify.annotations.NullMarked;

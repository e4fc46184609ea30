/** The past that a monitor keeps beside its state, so that it can derive that state again. */
@NullMarked
package io.vrpmon.internal.model.monitor.archive;

import org.jspecify.annotations.NullMarked;

/** What the monitor publishes. */
@NullMarked
package io.vrpmon.internal.model.monitor.outputs;

import org.jspecify.annotations.NullMarked;

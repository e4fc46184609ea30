/** Why figures moved: each input's share, found by running the monitor without it. */
@NullMarked
package io.vrpmon.internal.model.monitor.explanation;

import org.jspecify.annotations.NullMarked;

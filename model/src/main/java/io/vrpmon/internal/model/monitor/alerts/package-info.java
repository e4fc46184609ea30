/** Rules that turn states into episodes. */
@NullMarked
package io.vrpmon.internal.model.monitor.alerts;

import org.jspecify.annotations.NullMarked;

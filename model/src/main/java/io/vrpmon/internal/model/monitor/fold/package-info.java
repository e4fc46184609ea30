/** The fold from a symbol's journal to everything that is published. */
@NullMarked
package io.vrpmon.internal.model.monitor.fold;

import org.jspecify.annotations.NullMarked;

/** Runs a user's family, written against {@code io.vrpmon.spi}, under the internal contract. */
@NullMarked
package io.vrpmon.internal.model.inference.families.plugin;

import org.jspecify.annotations.NullMarked;

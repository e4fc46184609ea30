/** Option chains in their publishers' layouts. */
@NullMarked
package io.vrpmon.internal.replay.inputs.chains;

import org.jspecify.annotations.NullMarked;

/**
 * What the three stages share: their life cycle, their stores and the records that they pass on.
 */
@NullMarked
package io.vrpmon.internal.streams.stage;

import org.jspecify.annotations.NullMarked;

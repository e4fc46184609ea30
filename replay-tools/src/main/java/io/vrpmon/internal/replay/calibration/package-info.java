/** Calibration from start to finish: one model, several compared, or several markets pooled. */
@NullMarked
package io.vrpmon.internal.replay.calibration;

import org.jspecify.annotations.NullMarked;

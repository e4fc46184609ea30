/** What every kind of input file shares: series, units, columns and settings. */
@NullMarked
package io.vrpmon.internal.replay.inputs.series;

import org.jspecify.annotations.NullMarked;

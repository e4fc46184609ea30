/** What commands share at the terminal: durations as typed, and the stop signal. */
@NullMarked
package io.vrpmon.internal.app.terminal;

import org.jspecify.annotations.NullMarked;

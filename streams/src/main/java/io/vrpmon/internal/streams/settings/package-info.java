/** What the service runs: its symbols, how each is fed, and its limits. */
@NullMarked
package io.vrpmon.internal.streams.settings;

import org.jspecify.annotations.NullMarked;

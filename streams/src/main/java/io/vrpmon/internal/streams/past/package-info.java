/** Every symbol's published past, kept on this instance's disk for the page and its API. */
@NullMarked
package io.vrpmon.internal.streams.past;

import org.jspecify.annotations.NullMarked;

/** A user's file as characters, and its plain lines as cells. */
@NullMarked
package io.vrpmon.internal.replay.text;

import org.jspecify.annotations.NullMarked;

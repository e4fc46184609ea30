/** What an output folder was made from, and which command it belongs to. */
@NullMarked
package io.vrpmon.internal.replay.manifest;

import org.jspecify.annotations.NullMarked;

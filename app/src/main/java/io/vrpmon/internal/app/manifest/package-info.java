/** The record of a command that writes a folder. */
@NullMarked
package io.vrpmon.internal.app.manifest;

import org.jspecify.annotations.NullMarked;

/** The command line's way to the sandbox, a module that the container image leaves out. */
@NullMarked
package io.vrpmon.internal.app.sandbox;

import org.jspecify.annotations.NullMarked;

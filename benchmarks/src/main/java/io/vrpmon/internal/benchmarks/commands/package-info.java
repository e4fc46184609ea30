/** Whole commands, from the launcher to their exit, beside those of the first release. */
@NullMarked
package io.vrpmon.internal.benchmarks.commands;

import org.jspecify.annotations.NullMarked;

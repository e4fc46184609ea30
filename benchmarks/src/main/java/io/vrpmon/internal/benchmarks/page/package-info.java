/** Benchmarks of the live page and the reports, in a real browser. */
@NullMarked
package io.vrpmon.internal.benchmarks.page;

import org.jspecify.annotations.NullMarked;

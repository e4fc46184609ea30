/** The filters and the option pricer, against C and QuantLib. */
@NullMarked
package io.vrpmon.internal.benchmarks.inference;

import org.jspecify.annotations.NullMarked;

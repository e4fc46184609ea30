/** What every group of benchmarks is given: JMH, the baselines and the table of results. */
@NullMarked
package io.vrpmon.internal.benchmarks.harness;

import org.jspecify.annotations.NullMarked;

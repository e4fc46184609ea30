/** The service and the tick readers, against a pass-through and against a smaller load. */
@NullMarked
package io.vrpmon.internal.benchmarks.service;

import org.jspecify.annotations.NullMarked;

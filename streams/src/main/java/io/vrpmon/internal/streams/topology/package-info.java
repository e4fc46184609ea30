/** Wires the stages into two topologies: inputs to the journal, and the journal to the outputs. */
@NullMarked
package io.vrpmon.internal.streams.topology;

import org.jspecify.annotations.NullMarked;

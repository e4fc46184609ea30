/** A Kafka broker and a schema registry in this process, for trials and tests. */
@NullMarked
package io.vrpmon.internal.sandbox;

import org.jspecify.annotations.NullMarked;

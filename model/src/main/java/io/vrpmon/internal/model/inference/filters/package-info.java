/** Filters written once for all model families. */
@NullMarked
package io.vrpmon.internal.model.inference.filters;

import org.jspecify.annotations.NullMarked;

/** The contract of a model family: how its state moves, what it observes and what it implies. */
@NullMarked
package io.vrpmon.internal.model.inference.contract;

import org.jspecify.annotations.NullMarked;

/** The models of Dufays, Jacobs, Liu and Rombouts (2022). */
@NullMarked
package io.vrpmon.internal.model.inference.families.dufays;

import org.jspecify.annotations.NullMarked;

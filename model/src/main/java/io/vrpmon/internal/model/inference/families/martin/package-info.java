/** The models of Martin, Forbes and Grose (2009). */
@NullMarked
package io.vrpmon.internal.model.inference.families.martin;

import org.jspecify.annotations.NullMarked;
